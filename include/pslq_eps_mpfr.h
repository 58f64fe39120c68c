/*
 * pslq-eps for programs that use MPFR and GMP. Header only; link with your own -lmpfr -lgmp.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * Numbers cross as text, so the library never touches your copies of MPFR and GMP, or your allocator.
 */
#ifndef PSLQ_EPS_MPFR_H
#define PSLQ_EPS_MPFR_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <gmp.h>
#include <mpfr.h>

#include "pslq_eps.h"

/**
 * `x` exactly, with a radius of `ulps` units in the last place of its precision. Zero gets a radius far below
 * the least double, so that it is a relation by itself without being called exact.
 * Release the text with free. NULL if memory runs out.
 */
static inline char *pslq_eps_mpfr_text(mpfr_srcptr x, unsigned long ulps) {
    char *text = (char *)malloc((size_t)mpfr_get_prec(x) / 4 + 128);
    if (text && mpfr_regular_p(x)) {
        mpz_t digits;
        mpz_init(digits);
        long exponent = (long)mpfr_get_z_2exp(digits, x), unit = (long)(mpfr_get_exp(x) - mpfr_get_prec(x));
        gmp_sprintf(text, "%#Zxp%ld +/- 0x%lxp%ld", digits, exponent, ulps, unit);
        mpz_clear(digits);
    } else if (text && mpfr_zero_p(x)) {
        sprintf(text, "0 +/- 0x%dp%ld", ulps != 0, -1074 - (long)mpfr_get_prec(x));
    } else if (text) {
        strcpy(text, mpfr_nan_p(x) ? "NaN" : "Inf");
    }
    return text;
}

/**
 * pslq_eps_run on `count` MPFR numbers, each taken as good to 100 units in its last place, which allows for the
 * rounding errors of an ordinary computation. For other radii, pass pslq_eps_run what pslq_eps_mpfr_text makes.
 * The numbers are only read.
 */
static inline pslq_eps_status pslq_eps_run_mpfr(mpfr_t *values, size_t count, const pslq_eps_options *options,
                                                pslq_eps_result **result) {
    /* A NULL here, for want of values or of memory, comes back from the library as an error. */
    char **texts = values ? (char **)calloc(count + !count, sizeof *texts) : NULL;
    for (size_t i = 0; texts && i < count; i++) texts[i] = pslq_eps_mpfr_text(values[i], 100);
    pslq_eps_status status = pslq_eps_run((const char *const *)texts, count, options, result);
    for (size_t i = 0; texts && i < count; i++) free(texts[i]);
    free(texts);
    return status;
}

/**
 * Sets the pslq_eps_result_relation_length initialised integers at `out` to relation `relation`, counted from 0.
 * PSLQ_EPS_ERROR if there is no such relation.
 */
static inline pslq_eps_status pslq_eps_result_relation_mpz(mpz_t *out, const pslq_eps_result *result, size_t relation) {
    if (!out || relation >= pslq_eps_result_relation_count(result)) return PSLQ_EPS_ERROR;
    for (size_t i = 0; i < pslq_eps_result_relation_length(result); i++)
        mpz_set_str(out[i], pslq_eps_result_coefficient(result, relation, i), 10);
    return PSLQ_EPS_OK;
}

#endif /* PSLQ_EPS_MPFR_H */
