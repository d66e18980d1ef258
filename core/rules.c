#include "core/rules.h"

const rule_info rule_table[RULE_COUNT] = {
    [RULE_COMMAND_WHILE_BUSY] =
        {"command-while-busy", "A busy chip dropped a command and its data",
         "During a refresh, an OTP burn or the moment after a reset, the chip answers a few status "
         "reads and discards everything else. Nothing is queued for later.\n"
         "It is an error if picture data or a refresh was lost, or once a later refresh runs "
         "without a lost setting. Until then, and for a lost power-off, it is a warning. It is a "
         "note if the command would have changed nothing: a no-op, a second refresh of the same "
         "picture, or a value that the register holds already.\n"
         "Where the length of the BUSY is only assumed, as after a software reset, a setting is "
         "taken, with a warning. A reading that is fetched before BUSY ends is the one from "
         "before, "
         "with a warning.\n"
         "Poll BUSY before the next command. If the driver does poll, check the polarity and the "
         "time-out: `vpanel panels` lists the level that means busy.",
         .explains_own_warnings = true},
    [RULE_COMMAND_WHILE_ASLEEP] =
        {"command-while-asleep", "A command reached a chip in deep sleep",
         "Deep sleep shuts the bus interface down, so no command can end it.\n"
         "It is an error if picture data or a refresh was lost, a note if the command only repeats "
         "the shutdown, and otherwise a warning.\n"
         "Pulse the reset pin, then run the whole initialisation again.\n"
         "A sleeping TFT still takes its power registers, and wakes when R10h clears SLP and "
         "DSTB.",
         .explains_own_warnings = true},
    [RULE_REFRESH_WITHOUT_POWER] =
        {"refresh-without-power", "A refresh started with the drive voltages off",
         "The ink moves only under the 10 to 15 V that the booster makes. Without them the glass "
         "keeps its old picture, so this is an error.\n"
         "Switch the supplies on before each refresh that follows a power-off, a reset or deep "
         "sleep, and leave the booster and the internal supplies enabled."},
    [RULE_REFRESH_INTERRUPTED] =
        {"refresh-interrupted", "A reset or power loss cut a waveform short",
         "The ink stays wherever the waveform had taken it: grey, or a negative of the picture.\n"
         "It is an error if any drive was still to come, and a note if only idle frames were.\n"
         "Wait for BUSY before a reset or before removing the supply."},
    [RULE_UNINITIALISED_RAM] =
        {"uninitialised-ram", "The glass depends on RAM that was never written",
         "RAM holds noise at power-up and after a deep sleep that does not retain it. vpanel plays "
         "the waveform for each value that an unwritten bit could have, and compares.\n"
         "It is an error if pixels could end in different inks, a warning if they differ by a "
         "visible shade, and a note if they end the same.\n"
         "Write both planes in full once after power-up and after each deep sleep.\n"
         "On a TFT, a flash of unwritten RAM that is then drawn over is a note. Noise that stays "
         "on the glass is a warning."},
    [RULE_UNINITIALISED_LUT] =
        {"uninitialised-lut", "A refresh played a LUT that was never loaded, or is empty",
         "LUT registers are zero after a reset, and a LUT of zeros drives nothing.\n"
         "It is an error if pixels that should change are left undriven, and a note if the missing "
         "LUT is only for pixels that stay as they are.\n"
         "Send the LUTs after every reset, or take the waveform from OTP."},
    [RULE_NO_WAVEFORM] =
        {"no-waveform", "OTP has no waveform for this temperature or mode",
         "The refresh was set to use OTP, but OTP is blank, has nothing for the temperature that "
         "the chip sensed, or holds a waveform for the other colour mode. It is an error.\n"
         "Select the mode that the module was made for, or send LUTs from the host."},
    [RULE_RAM_OVERRUN] =
        {"ram-overrun", "More data was sent than the window holds",
         "It is an error if the picture's lines are longer than the window's, which shears it, or "
         "if part of a picture had nowhere to go. Otherwise it is a warning. vpanel finds the "
         "length of the lines from the data itself, and names the likely mistake: an end address, "
         "swapped bytes, or width and height the wrong way round.\n"
         "Make the buffer and the programmed size agree. On e-paper a line is a whole number of "
         "bytes: round the width up.\n"
         "On a TFT, writing the window a whole number of times is no fault, and a long fill or one "
         "pixel too many is a note.",
         .explains_own_warnings = true},
    [RULE_RAM_UNDERRUN] =
        {"ram-underrun", "A write stopped short of its window",
         "The rest of the window shows whatever RAM held before. On e-paper this is judged at the "
         "next refresh.\n"
         "It is an error if the picture's lines are shorter than the window's, which shears it, or "
         "if a picture is cut short by more than a line. It is a note if every line of the glass "
         "was sent, and otherwise a warning.\n"
         "Send the whole window, or program a smaller one. End addresses are inclusive.\n"
         "On a TFT a short write that is not sheared is usual, and a note. It is an error if a "
         "picture stops in mid-line and no later write goes on with it, and a warning if a "
         "frame on the RGB interface falls short.",
         .explains_own_warnings = true},
    [RULE_ADDRESS_OUTSIDE_WINDOW] =
        {"address-outside-window", "RAM was written with the address counter outside the window",
         "Setting a window does not move the counter. This is judged when RAM is written, so the "
         "order of the register writes does not matter.\n"
         "It is an error if more than one line of a picture went astray, otherwise a warning.\n"
         "Set the counter to the window's start after setting the window."},
    [RULE_INVALID_WINDOW] =
        {"invalid-window", "The window is back to front, or reaches past the display",
         "This is judged when the window is used, so it may be invalid between register writes.\n"
         "It is an error if the picture cannot land in it, and a warning if only the part beyond "
         "the edge is lost.\n"
         "End coordinates are inclusive: send x + width - 1."},
    [RULE_RESOLUTION_MISMATCH] =
        {"resolution-mismatch", "The programmed size does not cover the glass",
         "Pixels outside the programmed sources and gates are never driven.\n"
         "It is an error if more than one line of a picture was sent and is never shown. It is a "
         "note if the size is larger than the glass, or if a driver that has covered the glass "
         "before now uses a smaller size as a window. Otherwise it is a warning.\n"
         "Program the module's size after every reset.",
         .explains_own_warnings = true},
    [RULE_PARAMETER_COUNT] = {"parameter-count", "A command got too few or too many bytes",
                              "Bytes take effect as they arrive. Registers that get none keep "
                              "their values, and extra bytes are discarded.\n"
                              "It is an error if a picture's worth of data lands on a register. It "
                              "is a warning if a missing byte changes what the command does, or if "
                              "more than eight are extra. Otherwise it is a note.\n"
                              "A missing command byte, or code written for a sibling chip, is the "
                              "usual cause. `vpanel decode` shows how this chip read the bytes.",
                              true},
    [RULE_RESERVED_VALUE] =
        {"reserved-value", "A field got a value that the datasheet does not list",
         "A code that is off the datasheet's table acts as the nearest listed one. It is a note if "
         "it lies between two steps of the table or if vendors' own code has it, and otherwise a "
         "warning. A wrong check code is a warning, and the command does nothing. Bits that belong "
         "to no field are a note, but an address whose bytes are swapped is an error once it "
         "misplaces a picture.\n"
         "`vpanel decode` shows every field with its meaning.\n"
         "On a TFT it is also a warning if bits of an address are dropped, or if supplies or "
         "porches pass their limits. Supplies that would be within them at some rated VCI are a "
         "note, until you give the board's VCI.",
         true, .explains_own_warnings = true},
    [RULE_UNKNOWN_COMMAND] =
        {"unknown-command", "The chip has no such command",
         "The command and its data are ignored. It is a warning, or an error if the data is as "
         "much as a picture.\n"
         "Check that the driver is for this controller, and that D/C is high for data.",
         true},
    [RULE_RESET_TOO_SHORT] =
        {"reset-too-short", "The reset pulse is shorter than the datasheet asks",
         "vpanel resets the chip all the same, but a real one may not. It is a warning, or a note "
         "if a whole pulse follows before the next command.\n"
         "Hold the pin low for a millisecond or more."},
    [RULE_BUS_TIMING] =
        {"bus-timing", "A clock, set-up or hold time is outside the AC table",
         "Chips often work beyond their ratings at room temperature, so the data "
         "is kept and this is a warning. Reads have a lower limit than writes.\n"
         "Whole transfers are checked for their clock rate, and pin edges for "
         "every figure. A capture is allowed one sample period. On an RGB interface, this is also "
         "for a sync of the wrong polarity, and for a line with too few dot clocks."},
    [RULE_INCOMPLETE_WORD] =
        {"incomplete-word", "A word was cut off",
         "The chip discards the bits that it had. It is a warning.\n"
         "Wait for the SPI peripheral to finish shifting before raising chip select, and check the "
         "word length: 8 bits on 4-wire SPI, 9 on 3-wire.\n"
         "A TFT also drops half a register word or part of a pixel when RS changes. One-byte "
         "commands meant for another chip are the usual cause."},
    [RULE_POWER_SEQUENCE] =
        {"power-sequence", "Supplies were switched in the wrong order, or too soon",
         "This covers what no other rule names: deep sleep with the drive voltages on, a "
         "measurement without the supply that it needs, a logic supply out of range, or traffic to "
         "a chip that is unpowered or held in reset.\n"
         "It is an error if picture data or a refresh was lost, otherwise a warning or a note.\n"
         "On a TFT it is a warning to switch the display on within 80 ms of its supply, or to "
         "remove the supply or sleep with the display on. It is an error if the input ends and the "
         "glass has never shown what was drawn."},
    [RULE_LEFT_POWERED] =
        {"left-powered", "The drive voltages were left on",
         "The booster drains a battery, and the standing voltage slowly greys the glass. It is a "
         "warning, given after a minute without a refresh or when the input ends, unless --for "
         "ended it. A reset, deep sleep and a power-off under way all count as off.\n"
         "Power off once an update, or a burst of them, is over."},
    [RULE_DC_IMBALANCE] =
        {"dc-imbalance", "Some pixels are pushed the same way update after update",
         "Charge that is never taken back burns the picture in. vpanel sums volt-seconds for each "
         "pixel, and warns beyond 30 V s when each of the last five updates that moved the sum "
         "made it larger. Waveforms that raise red ink are unbalanced by design, and excused.\n"
         "In a fast update, drive only the pixels that change: the old plane must hold the picture "
         "that is on the glass.\n"
         "On a TFT it is a note, as it rests on the assumed glass: the two polarities leave more "
         "than 0.15 V on the cell, for "
         "a second or at the end. That flickers too. Centre VCOM, and give both polarities the "
         "same gamma values."},
    [RULE_REFRESH_TOO_OFTEN] =
        {"refresh-too-often", "Refreshes are closer together than the module's maker allows",
         "The rated life of the glass assumes a rest between updates. It is a warning once the "
         "pace is sustained: ten hurried refreshes in a row that span the rest time, or thirty in "
         "any time. Fewer are a note. So is any pace on a module whose limit is borrowed from a "
         "sibling.\n"
         "If the product needs frequent updates and accepts the wear, pass `--allow "
         "refresh-too-often`."},
    [RULE_TEMPERATURE_RANGE] =
        {"temperature-range", "A refresh ran outside the module's rated temperatures",
         "Cold ink is slow, so the picture comes out grey, and the rated life no longer holds. It "
         "is a warning. The rule also covers a waveform chosen by a sensor that is not fitted.\n"
         "Read the temperature and put the update off."},
    [RULE_OTP_MISUSE] =
        {"otp-misuse", "OTP was programmed without VPP or program mode, or over burnt cells",
         "A cell can be burnt once, with the programming voltage applied, and never restored. It "
         "is an error whenever OTP does not end up holding what was sent.\n"
         "Enter program mode, send the image, apply VPP, program, wait for BUSY, then remove VPP."},
    [RULE_COLOUR_SETTING] =
        {"colour-setting", "The glass shows a negative, or the wrong colours",
         "The traffic is legal, but modules differ. IPS glass is dark at rest, and most of it "
         "shows a negative until the driver sends INVON. Some glass has blue where the chip "
         "expects red, and needs the BGR bit of MADCTL.\n"
         "vpanel looks at the settings that the picture is left with. It is only a note, since "
         "firmware may mean it, or may make up for it in its pixels. It is a warning if a picture "
         "looks to have been sent with the low byte of each pixel first.\n"
         "Set the driver's options for inversion and colour order to suit the module.",
         .per_command = true},
    [RULE_TEARING] =
        {"tearing", "A write to a TFT crossed the scan line",
         "A TFT reads its RAM line by line, about 60 times a second. If the scan "
         "overtakes a write, or the write the scan, one frame shows part of the new "
         "picture and part of the old. vpanel follows the scan, and reports when the "
         "pixels that one burst changes first appear in different frames.\n"
         "It is a warning if the firmware tries to keep step, by TE, FMARK, VSYNC or the "
         "RGB interface. Otherwise it is a note, since nearly all firmware tears.\n"
         "Start each write at the pulse, and either keep ahead of the scan or finish "
         "before it comes round again."},
    [RULE_WAIT_TIMEOUT] =
        {"wait-timeout", "The host waits on BUSY for ever",
         "BUSY stays active while the chip is in deep sleep or held in reset. Firmware would hang "
         "here, so it is an error. vpanel reports it and goes on with the input. Do not wait after "
         "the deep sleep command, and pulse reset before the next wait.\n"
         "Firmware that keeps polling an idle BUSY for a minute, and sends nothing, has the "
         "polarity wrong. `vpanel panels` lists the level that means busy.\n"
         "On a TFT the rule covers a wait for a TE or FMARK pulse that will never come.",
         .explains = RULE_BIT(RULE_LEFT_POWERED)},
    [RULE_READ_MISMATCH] =
        {"read-mismatch", "A read, or a captured BUSY time, disagrees with the model",
         "A line such as `read 2 = 19 00` is an expectation, and a failed one is an error.\n"
         "Write `xx` for a word that may hold anything, such as a dummy byte.\n"
         "In a capture, the real chip is set against the model. A difference is a note, since it "
         "is no fault of the firmware. It is a warning if the real chip never went busy, or a TFT "
         "gave another ID: check the wiring, and the module."},
    [RULE_NOT_MODELLED] = {"not-modelled",
                           "The traffic uses something that vpanel does not emulate",
                           "This is a limit of vpanel, not a fault of the firmware. It is a "
                           "warning if the picture depends on the missing part, and a note where "
                           "vpanel stands in an assumed value or method, or leaves out a setting.\n"
                           "Each chip's page in the manual lists what is left out.",
                           true},
    [RULE_STALE_RAM] =
        {"stale-ram", "A fast update went by an old plane that is not what the glass shows",
         "A differential waveform drives only the pixels whose old and new bits differ. Where the "
         "old plane is wrong, a pixel that should change is left alone, and earlier content shows "
         "through. Waveforms that use the two planes as the number of a grey are not "
         "differential.\n"
         "It is an error. It is a note if an earlier error or a weak refresh has left the glass "
         "wrong, or if the first refresh of a run restores an old picture that vpanel's new glass "
         "never had; `--state` carries the glass from run to run.\n"
         "After each update, write the picture to the old plane too, and write it again after a "
         "sleep that loses RAM."},
    [RULE_WRONG_CONTROLLER] =
        {"wrong-controller", "The traffic is for another family of controller",
         "vpanel knows the form of the commands of four families: UltraChip, Solomon, MIPI DCS and "
         "index-register. It is an error if at least three commands fit another family and not "
         "this chip, and outnumber those that fit only this chip by more than two to one. It is "
         "judged when the input ends, so firmware may probe for several chips. All other "
         "diagnostics become notes.\n"
         "Modules of one size and look often differ in their controller. Check the part number on "
         "the flexible cable against the driver's.",
         .explains = ~(RULE_BIT(RULE_WRONG_CONTROLLER) | RULE_BIT(RULE_WIRING))},
    [RULE_WIRING] =
        {"wiring", "The firmware drives its pins otherwise than --pins says",
         "vpanel watches what each pin of the board does around the bus traffic. It is an error if "
         "two wires are swapped, if a wire's work is done on another pin, or if a pin that is "
         "polled as BUSY is not wired. All other diagnostics then become notes. A wired reset that "
         "never moves is a warning, unless the chip needs one.\n"
         "The message gives the --pins that would fit. If --pins is as the board is, the mistake "
         "is in the firmware's pin numbers.",
         .explains = ~RULE_BIT(RULE_WIRING)},
    [RULE_FIRMWARE_CRASH] = {"firmware-crash", "A sketch crashes",
                             "Under `vpanel arduino`, the sketch has followed a wild pointer, "
                             "divided by zero, run out of "
                             "stack or called abort. A board without memory protection may run on, "
                             "with its data spoilt."},
    [RULE_VCOM_MISMATCH] =
        {"vcom-mismatch", "VCOM's DC level is far from the module's own",
         "Each sheet of glass needs its own DC level on VCOM, to cancel what its gates feed "
         "through. With another, real ink comes out paler, drifts, and in time burns in. The "
         "model's ink does not, so this is a note. It is given beyond 0.3 V.\n"
         "Set the level from the module's label or datasheet, or have the chip measure it. Most "
         "built-in modules' levels are assumed: give yours as `vcom` in a module file."},
    [RULE_WEAK_REFRESH] =
        {"weak-refresh", "A refresh leaves the ink well short of its goal",
         "The strongest LUT for an ink takes a pixel less than 70% of the way there, so the "
         "picture comes out grey. The message says whether the waveform would do at 25 C.\n"
         "It is a note, since the film model is fitted to plausible behaviour and not to "
         "measurements.\n"
         "Choose the waveform by temperature, give the LUTs more frames, or raise the source "
         "voltages."},
};
