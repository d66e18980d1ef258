/*
 * A sketch may call a function before it defines it. Each such function gets a prototype just
 * before the declaration that first uses it, on the same line, so that no line number changes.
 */
#include <algorithm>
#include <map>
#include <string_view>

#include "frontends/arduino/command/build.h"

namespace vpanel
{

using token = std::string_view;

static bool is_word_part(char c)
{
    return isalnum(static_cast<unsigned char>(c)) || c == '_' ||
           static_cast<unsigned char>(c) > INT8_MAX;
}

static size_t quoted_length(token text)
{
    size_t at = 1;
    while (at < text.size() && text[at] != text[0] && text[at] != '\n')
        at += text[at] == '\\' ? 2U : 1U;
    return std::min(at + 1, text.size());
}

/* From the quote of R"mark( ... )mark". */
static size_t raw_length(token text)
{
    std::string end = ")" + std::string(text.substr(1, text.find('(') - 1)) + "\"";
    size_t found = text.find(end);
    return found != token::npos ? found + end.size() : text.size();
}

/* Signs that follow one another are one token where that matters: "->" and "::". */
static size_t token_length(token text)
{
    if (text[0] == '"' || text[0] == '\'')
        return quoted_length(text);
    size_t length = 0;
    bool is_number = isdigit(static_cast<unsigned char>(text[0])) != 0;
    while (length < text.size() &&
           (is_word_part(text[length]) || (is_number && text[length] == '\'')))
        length++;
    if (length > 0 && text.substr(length - 1, 2) == "R\"")
        return length + raw_length(text.substr(length));
    return length > 0 ? length : text.substr(0, 2) == "->" || text.substr(0, 2) == "::" ? 2 : 1;
}

/* The preprocessor marks a change of file with a line `# 12 "name"`. */
static bool marks_tab(token line, const paths &tabs)
{
    constexpr int OCTAL = 8, OCTAL_DIGITS = 3; /* as clang writes what is not ASCII */
    std::string name;
    for (size_t at = line.find('"') + 1; at + 1 < line.size() && line[at] != '"'; at++) {
        bool is_octal = line[at] == '\\' && isdigit(static_cast<unsigned char>(line[at + 1])) != 0;
        at += line[at] == '\\';
        name += is_octal ? static_cast<char>(std::stoi(std::string(line.substr(at, OCTAL_DIGITS)),
                                                       nullptr, OCTAL))
                         : line[at];
        at += is_octal ? OCTAL_DIGITS - 1 : 0;
    }
    return std::find(tabs.begin(), tabs.end(), fs::path(name)) != tabs.end();
}

static std::vector<token> tokens_of_tabs(token text, const paths &tabs)
{
    std::vector<token> found;
    bool is_in_tab = false;
    for (size_t length = 0; !text.empty(); text.remove_prefix(length)) {
        bool is_directive = text[0] == '#';
        length = is_directive || !is_in_tab ? std::min(text.find('\n'), text.size() - 1) + 1
                                            : token_length(text);
        if (is_directive && text.substr(0, 2) == "# ")
            is_in_tab = marks_tab(text.substr(0, length), tabs);
        else if (is_in_tab && !is_directive && !isspace(static_cast<unsigned char>(text[0])))
            found.push_back(text.substr(0, length));
    }
    return found;
}

/* Of the top level. These point into the list of tokens. */
struct declaration {
    const token *start, *end;
    const token *name; /* of the function that it declares, or null */
    const token *body; /* its opening brace, or null */
};

static bool is_among(token word, std::initializer_list<token> list)
{
    return std::find(list.begin(), list.end(), word) != list.end();
}

/* Returns the token that closes the bracket at `at`, or else the last one. */
static const token *skip_brackets(const token *at, const token *end)
{
    for (int depth = 0; at + 1 < end; at++) {
        depth += int{is_among(*at, {"(", "[", "{"})} - int{is_among(*at, {")", "]", "}"})};
        if (depth <= 0)
            break;
    }
    return at;
}

static declaration take_declaration(const token *start, const token *end)
{
    declaration d = {start, start, nullptr, nullptr};
    bool is_block =
        *start == "namespace" || (*start == "extern" && start + 2 < end && start[2] == "{");
    bool has_value = false;
    for (; d.end + 1 < end && *d.end != ";"; d.end++) {
        const token *opening = d.end;
        d.end = skip_brackets(opening, end);
        has_value |= *opening == "=" && *start != "template" &&
                     (opening == start ||
                      !is_among(opening[-1], {"operator", "=", "!", "<", ">", "+", "-"}));
        if (*opening == "(" && opening > start && d.name == nullptr && !has_value &&
            !is_among(opening[-1], {"__attribute__", "decltype", "alignas"}))
            d.name = opening - 1;
        if (*opening == "{" && (is_block || (d.name != nullptr && !has_value))) {
            d.body = is_block ? nullptr : opening;
            break;
        }
    }
    d.end = std::min(d.end + 1, end);
    return d;
}

/* Members and operators have been declared, or cannot be so. */
static bool defines_function(const declaration &d)
{
    return d.body != nullptr && d.name > d.start && is_word_part(d.name->front()) &&
           *d.name != "operator" && !is_among(*(d.name - 1), {"::", "~", "operator"});
}

/* The prototype has them, and they may be given only once. */
static void blank_default_arguments(const declaration &d, const std::string &text,
                                    std::string &copy)
{
    const token *close = skip_brackets(d.name + 1, d.body);
    bool is_default = false;
    for (const token *part = d.name + 2; part < close; part++) {
        const token *first = part;
        is_default = *part == "=" || (is_default && *part != ",");
        part = skip_brackets(part, close + 1);
        for (; is_default && first <= part; first++)
            copy.replace(static_cast<size_t>(first->data() - text.data()), first->size(),
                         first->size(), ' ');
    }
}

static std::string prototype_of(const declaration &d)
{
    std::string text;
    for (const token *part = d.start; part < d.body; part++)
        text.append(*part).append(part->data() + part->size() == part[1].data() ? "" : " ");
    return text + "; ";
}

/* These are places in the text, by name. */
struct names_so_far {
    std::map<token, const char *> first_uses; /* the start of that declaration */
    std::map<token, const char *> type_ends;  /* the end of the type's */

    void add(const declaration &d)
    {
        const char *end = (d.end - 1)->data() + (d.end - 1)->size();
        for (const token *part = d.start; part < d.end; part++) {
            const token before = part > d.start ? part[-1] : "";
            if (part != d.name && !is_among(before, {".", "->", "::"}))
                first_uses.emplace(*part, d.start->data());
            if (d.body == nullptr &&
                (is_among(before, {"struct", "class", "enum", "union", "using", "namespace"}) ||
                 (*d.start == "typedef" && part + 2 == d.end)))
                type_ends.emplace(*part, end);
        }
    }

    /* A name may have meant something else before the types that the function needs. */
    const char *place_for(const declaration &d) const
    {
        const char *place = first_uses.at(*d.name);
        for (const token *part = d.start; part < d.body; part++)
            if (is_word_part(part->front()) && type_ends.count(*part) != 0)
                place = std::max(place, type_ends.at(*part));
        return place;
    }
};

std::string add_prototypes(const std::string &text, const paths &tabs)
{
    const std::vector<token> tokens = tokens_of_tabs(text, tabs);
    const token *end = tokens.data() + tokens.size();
    std::string declared = text;
    std::map<const char *, std::string> prototypes;
    names_so_far names;
    for (const token *start = tokens.data(); start < end;) {
        declaration d = take_declaration(start, end);
        if (defines_function(d) && names.first_uses.count(*d.name) != 0) {
            prototypes[names.place_for(d)] += prototype_of(d);
            blank_default_arguments(d, text, declared);
        }
        names.add(d);
        start = d.end;
    }
    for (auto added = prototypes.rbegin(); added != prototypes.rend(); ++added)
        declared.insert(static_cast<size_t>(added->first - text.data()), added->second);
    return declared;
}

} // namespace vpanel
