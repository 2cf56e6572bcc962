#include "host/numbers.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

number_text exact_number(double number) {
    number_text result;
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(result.text, sizeof result.text, "%.*g", digits, number);
        if (strtod(result.text, NULL) == number) break;
    }
    return result;
}

number_text probability_text(double probability, double log10_probability, int decimals) {
    number_text result = {"0"};
    if (fabs(probability) < 1e-300 && isfinite(log10_probability)) {
        const double scale = pow(10, decimals);
        double exponent = floor(log10_probability),
               mantissa = round(pow(10, log10_probability - exponent) * scale) / scale;
        if (mantissa >= 10) {
            mantissa /= 10;
            exponent++;
        }
        snprintf(result.text, sizeof result.text, "%.*fe%.0f", decimals, mantissa, exponent);
    } else if (probability != 0) {
        snprintf(result.text, sizeof result.text, "%.*e", decimals, probability);
    }
    return result;
}
