/* The ways to write an abstraction. Each function parses up to the body, and leaves a construct
 * IN_LAMBDAS open. */
#ifndef LAMC_FRONTEND_READ_PARSE_PARSE_LAMBDA_H
#define LAMC_FRONTEND_READ_PARSE_PARSE_LAMBDA_H

#include "frontend/read/parse/parser.h"

/* \x y.t, λx.t or ^x.t, from the lambda. */
void parse_lambda(Parser *parser);

/* x => t, from the arrow. */
void parse_lambda_arrow(Parser *parser, Token name);

/* `lambda x, y: t`, `fun x => t` or `fn x => t`. Returns false if the token is just a name. */
bool parse_lambda_keyword(Parser *parser);

/* (x, y) => t. Returns false if the token is just a parenthesis. */
bool parse_lambda_parameters(Parser *parser);

#endif
