/* The ways in which a normal form can be printed. */
#ifndef LAMC_FRONTEND_FORMAT_H
#define LAMC_FRONTEND_FORMAT_H

typedef enum {
    FORMAT_NAMED,
    FORMAT_DEBRUIJN,
    FORMAT_BLC,
    FORMAT_NAT,
    FORMAT_BOOL,
    FORMAT_SIZE,
    FORMAT_BITS,     /* the length of FORMAT_BLC */
    FORMAT_LET,      /* named, with each repeated subterm bound once */
    FORMAT_SVG,      /* a Tromp diagram, on one line */
    FORMAT_VALUE,    /* with numerals, strings, lists and the names of definitions */
    FORMAT_IO_BYTES, /* the normal form is the output list of a stream program */
    FORMAT_IO_BITS
} Format;

/* The values of --format, in the order of Format. */
#define FORMAT_CHOICES "named|debruijn|blc|nat|bool|size|bits|let|svg|value"

/* The most nodes that FORMAT_SVG draws. */
enum { PRINT_MAX_DRAWN = 100000 };

#endif
