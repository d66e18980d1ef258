#include "core/rules.h"

const rule_info rule_table[RULE_COUNT] = {
    [RULE_COMMAND_WHILE_BUSY] =
        {"command-while-busy", "A busy chip dropped a command and its data",
         "During a refresh, an OTP burn or the moment after a reset, the chip answers a few status "
         "reads and discards everything else. Nothing is queued for later.\n"
         "It is an error if picture data or a refresh was lost, or once a refresh runs without a "
         "lost setting. Until then, and for a lost power-off, it is a warning. It is a note if the "
         "command would have changed nothing: a no-op, a second refresh of the same picture, or a "
         "value that the register holds already.\n"
         "Poll BUSY before the next command. If the driver does poll, check the polarity and the "
         "time-out: `vpanel panels` lists the level that means busy."},
    [RULE_COMMAND_WHILE_ASLEEP] =
        {"command-while-asleep", "A command reached a chip in deep sleep",
         "Deep sleep shuts the bus interface down, so no command can end it.\n"
         "It is an error if picture data or a refresh was lost, a note if the command only repeats "
         "the shutdown, and otherwise a warning.\n"
         "Pulse the reset pin, then run the whole initialisation again.\n"
         "A sleeping TFT still takes its power registers, and wakes when R10h clears SLP and "
         "DSTB."},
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
         "On a TFT it is a warning, given when the scan shows unwritten RAM: clear it before the "
         "display goes on."},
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
         "It is an error if the lines are longer than the window, which shears the picture, or if "
         "part of a picture had nowhere to go. Otherwise it is a warning.\n"
         "Make the buffer and the programmed size agree. A line is a whole number of bytes: round "
         "the width up.\n"
         "On a TFT it is a warning, and writing the window a whole number of times is no fault."},
    [RULE_RAM_UNDERRUN] =
        {"ram-underrun", "A refresh followed a write that stopped short of its window",
         "The rest of the window shows whatever RAM held before.\n"
         "It is an error if the lines are shorter than the window, which shears the picture. It is "
         "a note if every line of the glass was sent, and otherwise a warning.\n"
         "Send the whole window, or program a smaller one.\n"
         "On a TFT a short write is usual, and a note. It is a warning if it fits a window one "
         "pixel narrower, or if a frame on the RGB interface falls short."},
    [RULE_ADDRESS_OUTSIDE_WINDOW] =
        {"address-outside-window", "RAM was written with the address counter outside the window",
         "Setting a window does not move the counter. This is judged when RAM is written, so the "
         "order of the register writes does not matter.\n"
         "It is an error if more than one line of a picture went astray, otherwise a warning.\n"
         "Set the counter to the window's start after setting the window.\n"
         "On a TFT it is always a warning, as what the chip does then is unpublished."},
    [RULE_INVALID_WINDOW] =
        {"invalid-window", "The window is back to front, or reaches past the display",
         "This is judged when the window is used, so it may be invalid between register writes.\n"
         "It is an error if the picture cannot land in it, and a warning if only the part beyond "
         "the edge is lost.\n"
         "End coordinates are inclusive: send x + width - 1."},
    [RULE_RESOLUTION_MISMATCH] =
        {"resolution-mismatch", "The programmed size does not cover the glass",
         "Pixels outside the programmed sources and gates are never driven. Some drivers use that "
         "as a window, so it is a warning. A size larger than the glass is a note.\n"
         "Program the module's size after every reset."},
    [RULE_PARAMETER_COUNT] = {"parameter-count", "A command got too few or too many bytes",
                              "Bytes take effect as they arrive. Registers that get none keep "
                              "their values, and extra bytes are discarded.\n"
                              "It is a warning if a missing byte changes what the command does, or "
                              "if bulk data lands on a register. Otherwise it is a note.\n"
                              "Code written for a sibling chip is the usual cause. `vpanel decode` "
                              "shows how this chip read the bytes.",
                              true},
    [RULE_RESERVED_VALUE] = {"reserved-value",
                             "A field got a value that the datasheet does not list",
                             "A code that is off the datasheet's table is a warning, and acts as "
                             "the nearest listed one. A wrong check code is a warning, and the "
                             "command does nothing. Bits that belong to no field are a note.\n"
                             "`vpanel decode` shows every field with its meaning.\n"
                             "On a TFT it is also a warning if bits of an address are dropped, or "
                             "if supplies or porches pass their limits.",
                             true},
    [RULE_UNKNOWN_COMMAND] =
        {"unknown-command", "The chip has no such command",
         "The command and its data are ignored. It is a warning.\n"
         "Check that the driver is for this controller, and that D/C is high for data.",
         true},
    [RULE_RESET_TOO_SHORT] =
        {"reset-too-short", "The reset pulse is shorter than the datasheet asks",
         "vpanel resets the chip all the same, but a real one may not. It is a warning.\n"
         "Hold the pin low for a millisecond or more."},
    [RULE_BUS_TIMING] = {"bus-timing", "A clock, set-up or hold time is outside the AC table",
                         "Chips often work beyond their ratings at room temperature, so the data "
                         "is kept and this is a warning. Reads have a lower limit than writes.\n"
                         "Whole transfers are checked for their clock rate, and pin edges for "
                         "every figure. A capture is allowed one sample period."},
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
         "warning, given after a minute without a refresh or when the input ends. A reset, deep "
         "sleep and a power-off under way all count as off.\n"
         "Power off once an update, or a burst of them, is over."},
    [RULE_DC_IMBALANCE] =
        {"dc-imbalance", "Some pixels are pushed the same way update after update",
         "Charge that is never taken back burns the picture in. vpanel sums volt-seconds for each "
         "pixel, and warns beyond 30 V s when each of the last five updates that moved the sum "
         "made it larger. Waveforms that raise red ink are unbalanced by design, and excused.\n"
         "In a fast update, drive only the pixels that change: the old plane must hold the picture "
         "that is on the glass.\n"
         "On a TFT it is a warning when the two polarities leave more than 0.15 V on the cell, for "
         "a second or at the end. That flickers too. Centre VCOM, and give both polarities the "
         "same gamma values."},
    [RULE_REFRESH_TOO_OFTEN] =
        {"refresh-too-often", "Refreshes are closer together than the module's maker allows",
         "The rated life of the glass assumes a rest between updates. It is a warning.\n"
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
    [RULE_TEARING] =
        {"tearing", "A write to a TFT crossed the scan line",
         "A TFT reads its RAM line by line, about 60 times a second. If the scan overtakes a "
         "write, or the write the scan, one frame shows part of the new picture and part of the "
         "old. vpanel follows the scan, and warns when the pixels that one burst changes first "
         "appear in different frames.\n"
         "Start each write at FMARK, and either keep ahead of the scan or finish before it comes "
         "round again. Where a moment's tear does not matter, pass `--allow tearing`."},
    [RULE_WAIT_TIMEOUT] =
        {"wait-timeout", "The host waits for a BUSY that will never clear",
         "BUSY stays active while the chip is in deep sleep or held in reset. Firmware would hang "
         "here, so it is an error. vpanel reports it at once and goes on with the input.\n"
         "Do not wait after the deep sleep command, and pulse reset before the next wait.\n"
         "On a TFT the rule covers a wait for an FMARK pulse that will never come."},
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
};
