/* The text of lib/prelude.lam, which the build embeds: an import of it needs no file. */
#ifndef LAMC_FRONTEND_READ_COMMON_PRELUDE_H
#define LAMC_FRONTEND_READ_COMMON_PRELUDE_H

#define PRELUDE_NAME "prelude.lam"

extern const char prelude_text[];

#endif
