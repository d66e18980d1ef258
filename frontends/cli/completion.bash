# Completion for bash. Every list comes from the program itself, so none can go out of date.

_vpanel_choices() {
    local vpanel=$1 word=$2 before=$3
    if ((COMP_CWORD == 1)); then
        "$vpanel" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p'
        return
    fi
    case $before in
    --panel) "$vpanel" panels '' | sed '1d; s/^ *also //; t; s/ .*//' | tr -d , ;;
    --allow | --break | explain) "$vpanel" rules | awk '/^[a-z]/ { print $1 }' ;;
    --bus) echo spi4 spi3 spi-start i80-8 i80-9 i80-16 i80-18 ;;
    --board | --color | --layer | --mcu) # their help is a list: "a, b or c"
        "$vpanel" "${COMP_WORDS[1]}" --help | sed -n "s/^  $before [A-Z]* *//p" | sed 's/,\| or / /g'
        ;;
    *) [[ $word != -* ]] || "$vpanel" "${COMP_WORDS[1]}" --help | awk '/^  -/ { print $1 }' ;;
    esac
}

_vpanel() {
    mapfile -t COMPREPLY < <(compgen -W "$(_vpanel_choices "$@" 2>/dev/null)" -- "$2")
}

# With nothing else to offer, it completes file names.
complete -o default -F _vpanel vpanel
