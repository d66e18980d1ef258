/* The command line of `vpanel micropython`. Its launcher reads it, and then the script's board. */
#include "frontends/python/board.h"

const subcommand script_syntax = {
    "micropython", "SCRIPT", "Run a MicroPython script whose pins and SPI lead to the panel",
    "  vpanel micropython main.py --panel badger2040 --pins cs=17,dc=20,rst=21,busy=26\n"
    "  vpanel micropython demo.py --libraries lib --panel st7789-240x240 --pins dc=8 --for 5s\n",
    BOARD_OPTIONS | OPTION(OPT_LIBRARIES) | OPTION(OPT_INTERPRETER)};
