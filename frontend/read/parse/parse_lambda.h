/* The ways to write an abstraction. Each is parsed up to its body, and leaves a construct
 * IN_LAMBDAS open. */
#ifndef LAMC_FRONTEND_READ_PARSE_PARSE_LAMBDA_H
#define LAMC_FRONTEND_READ_PARSE_PARSE_LAMBDA_H

#include "frontend/read/parse/parser.h"

/* \x y.t, λx.t or ^x.t, from the lambda. */
void parse_lambda(Parser *parser);

/* Binds a name that has no lambda before it: that of `x => t`, or a parameter. The token stays. */
void parse_lambda_binder(Parser *parser, Token name);

/* `lambda x, y: t`, `fun x => t` or `fn x => t`. Returns false if the token is just a name. */
bool parse_lambda_keyword(Parser *parser);

/* (x, y) => t. Returns false if the token is just a parenthesis. */
bool parse_lambda_parameters(Parser *parser);

/* Reports a dot that follows a whole term, where it can end no binders. */
void parse_lambda_stray_dot(Parser *parser);

#endif
