#include "runtime/program.h"
#define tiered_open machine_open_table
