#include "host/numbers.h"

#include <math.h>
#include <stdbool.h>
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

/* Near the smallest double, digits are lost before the value is. */
static bool has_underflowed(double probability, double log10_probability) {
    return fabs(probability) < 1e-300 && isfinite(log10_probability);
}

number_text probability_text(double probability, double log10_probability, int decimals) {
    number_text result = {"0"};
    if (has_underflowed(probability, log10_probability)) {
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

number_text plain_probability(double probability, double log10_probability) {
    if (has_underflowed(probability, log10_probability))
        return probability_text(probability, log10_probability, 5);
    number_text result;
    snprintf(result.text, sizeof result.text, "%g", probability);
    return result;
}
