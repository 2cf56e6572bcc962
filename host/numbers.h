/* Numbers as text. */
#ifndef POLARFI_HOST_NUMBERS_H
#define POLARFI_HOST_NUMBERS_H

typedef struct {
    char text[32];
} number_text;

/* The shortest text that reads back as the same double. */
number_text exact_number(double number);

/* In scientific notation, from the logarithm where the value itself has underflowed. */
number_text probability_text(double probability, double log10_probability, int decimals);

/* The same as "%g" prints it. */
number_text plain_probability(double probability, double log10_probability);

#endif
