// One table gives the flags, their environment variables and the help.
#include "server/process/options.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "api/text/names.h"
#include "server/process/cores.h"

#define MIB ((size_t)1 << 20)
#define MAX_WORKERS 1024
#define MAX_DEPTH 2000              // jansson goes little further
#define MAX_COUNT ((size_t)1 << 30) // three indices for each must fit 32 bits
#define MAX_BYTES ((size_t)1 << 46)

typedef enum Kind {
    KIND_TEXT,
    KIND_COUNT,
    KIND_BYTES,
    KIND_CHOICE // an enumeration
} Kind;

typedef struct Flag {
    const char *name, *placeholder;
    Kind kind;
    size_t offset;
    const char *help;
    size_t low, high;
    const char *choices[3];
} Flag;

#define AT(field) offsetof(Options, field)

static const Flag FLAGS[] = {
    {"host", "ADDRESS", KIND_TEXT, AT(host), "where to listen; 0.0.0.0 or :: for all"},
    {"port", "N", KIND_COUNT, AT(port), "also PORT; 0 picks a free one", 0, UINT16_MAX},
    {"workers", "N", KIND_COUNT, AT(workers), "requests computed at once; one a core", 1,
     MAX_WORKERS},
    {"queue", "N", KIND_COUNT, AT(queue), "requests that may wait for a worker", 0, MAX_COUNT},
    {"timeout-ms", "N", KIND_COUNT, AT(timeout_ms), "time for a request, waiting included", 1,
     MAX_COUNT},
    {"max-body", "SIZE", KIND_BYTES, AT(body_limits.json), "size of a request's JSON", 1,
     MAX_BYTES},
    {"max-file", "SIZE", KIND_BYTES, AT(body_limits.file), "size of a file", 1, MAX_BYTES},
    {"max-memory", "SIZE", KIND_BYTES, AT(limits.bytes), "memory for a request and its reply", MIB,
     MAX_BYTES},
    {"max-points", "N", KIND_COUNT, AT(limits.points), "points in an answer", 1, MAX_COUNT},
    {"max-triangles", "N", KIND_COUNT, AT(limits.triangles), "triangles in a mesh", 1, MAX_COUNT},
    {"max-depth", "N", KIND_COUNT, AT(limits.depth), "levels of nesting in a request", 1,
     MAX_DEPTH},
    {"max-connections", "N", KIND_COUNT, AT(max_connections), "open connections", 1, MIB},
    {"max-buffered", "SIZE", KIND_BYTES, AT(max_buffered),
     "memory for all uploads, and for all replies", 1, MAX_BYTES},
    {"client-timeout-ms", "N", KIND_COUNT, AT(client_timeout_ms),
     "time to wait for an idle or slow client", 1, MAX_COUNT},
    {"drain-ms", "N", KIND_COUNT, AT(drain_ms), "time to keep serving after SIGTERM", 0, MAX_COUNT},
    {"cors-origin", "LIST", KIND_TEXT, AT(cors_origin), "origins that browsers may call from"},
    {"api-key-file", "FILE", KIND_TEXT, AT(api_key_file), "bearer keys to require, one a line"},
    {"compress", "WHEN", KIND_CHOICE, AT(compress), "gzip replies: auto, always or never",
     .choices =
         {[COMPRESS_AUTO] = "auto", [COMPRESS_ALWAYS] = "always", [COMPRESS_NEVER] = "never"}},
    {"log", "LEVEL", KIND_CHOICE, AT(log), "requests to log: all, errors or none",
     .choices = {[LOG_ALL] = "all", [LOG_ERRORS] = "errors", [LOG_NONE] = "none"}},
};

static Options defaults(void) {
    return (Options){.host = "127.0.0.1",
                     .port = 8080,
                     .workers = size_min(usable_cores(), MAX_WORKERS),
                     .queue = 256,
                     .limits = DEFAULT_LIMITS,
                     .body_limits = DEFAULT_BODY_LIMITS,
                     .max_buffered = 512 * MIB,
                     .max_connections = 4096,
                     .timeout_ms = 30000,
                     .client_timeout_ms = 75000, // outlasts the minute that proxies idle for
                     .cors_origin = "*"};
}

// The factor of a unit such as "M", "MB", "Mi" or "MiB", all powers of 1024; 0 for anything else.
static double unit_factor(const char *unit) {
    static const char PREFIXES[] = "KMGT";
    const char *prefix = *unit ? strchr(PREFIXES, toupper((unsigned char)*unit)) : NULL;
    if (prefix) unit += unit[1] == 'i' ? 2 : 1;
    if (*unit && strcasecmp(unit, "B") != 0) return 0;
    return prefix ? pow(1024, (double)(prefix - PREFIXES + 1)) : 1;
}

static bool read_amount(Context *ctx, const Flag *flag, const char *source, const char *text,
                        size_t *amount) {
    char *end = NULL;
    double number = strtod(text, &end);
    const char *unit = end + strspn(end, " ");
    double factor = flag->kind == KIND_BYTES ? unit_factor(unit) : *unit == '\0';
    number = factor > 1 ? floor(number * factor) : number;
    if (end != text && factor > 0 && number == floor(number) && number >= (double)flag->low &&
        number <= (double)flag->high) {
        *amount = (size_t)number;
        return true;
    }
    if (flag->kind == KIND_BYTES)
        return FAIL(ctx, STATUS_INVALID,
                    "%s takes a size such as 64MiB, of at least %zu bytes, not \"%s\"", source,
                    flag->low, text);
    return FAIL(ctx, STATUS_INVALID, "%s takes a whole number from %zu to %zu, not \"%s\"", source,
                flag->low, flag->high, text);
}

static bool read_keyword(Context *ctx, const Flag *flag, const char *source, const char *text,
                         unsigned *choice) {
    for (*choice = 0; *choice < COUNT_OF(flag->choices); ++*choice)
        if (strcasecmp(text, flag->choices[*choice]) == 0) return true;
    return FAIL(ctx, STATUS_INVALID, "%s takes %s, %s or %s, not \"%s\"", source, flag->choices[0],
                flag->choices[1], flag->choices[2], text);
}

// `source` names the flag or variable, for messages.
static bool set(Context *ctx, const Flag *flag, const char *source, const char *text,
                Options *options) {
    void *field = (char *)options + flag->offset;
    if (flag->kind == KIND_CHOICE) return read_keyword(ctx, flag, source, text, field);
    if (flag->kind != KIND_TEXT) return read_amount(ctx, flag, source, text, field);
    *(const char **)field = text;
    return true;
}

// Kubernetes sets SPLINED_PORT to "tcp://ADDRESS:PORT" wherever a Service is named splined.
static bool set_from(Context *ctx, const Flag *flag, const char *variable, Options *options) {
    const char *text = getenv(variable);
    return !text || !*text || strncmp(text, "tcp://", strlen("tcp://")) == 0 ||
           set(ctx, flag, variable, text, options);
}

static bool read_environment(Context *ctx, Options *options) {
    for (const Flag *flag = FLAGS; flag < FLAGS + COUNT_OF(FLAGS); flag++) {
        char variable[40];
        snprintf(variable, sizeof variable, "SPLINED_%s", flag->name);
        for (char *c = variable; *c; c++)
            *c = (char)(*c == '-' ? '_' : toupper(*c));
        if (flag->offset == AT(port) && !set_from(ctx, flag, "PORT", options)) return false;
        if (!set_from(ctx, flag, variable, options)) return false;
    }
    return true;
}

// Any other flag of `convert` is an option of its route, which checks it. A switch needs no value.
static bool read_parameter(Context *ctx, char *const **word, const char *source, Options *options) {
    const char *equals = strchr(**word, '='),
               *switches = "weld edges partial arcs y_down normalized";
    Parameter parameter = {NEW_COPY(ctx, char, source + 2, strlen(source) - 1),
                           equals ? equals + 1 : NULL};
    for (Text name; !parameter.value && names_next(&switches, &name);)
        if (is_word(name, source)) parameter.value = "true";
    if (!parameter.value) parameter.value = *++*word;
    if (!parameter.value) return FAIL(ctx, STATUS_INVALID, "%s needs a value", source);
    return parameter.name && ARRAY_PUSH(ctx, &options->parameters, parameter);
}

// Reads "--name value" or "--name=value", and leaves `*word` at the last word that it used.
static bool read_flag(Context *ctx, char *const **word, Options *options) {
    char source[40];
    const char *equals = strchr(**word, '=');
    snprintf(source, sizeof source, "%.*s", (int)strcspn(**word, "="), **word);
    Suggestion suggestion = {source + strspn(source, "-")};
    for (const Flag *flag = FLAGS; flag < FLAGS + COUNT_OF(FLAGS); flag++) {
        suggestion_offer(&suggestion, flag->name);
        if (strncmp(source, "--", 2) != 0 || strcmp(source + 2, flag->name) != 0) continue;
        const char *text = equals ? equals + 1 : *++*word;
        if (!text) return FAIL(ctx, STATUS_INVALID, "%s needs a value", source);
        return set(ctx, flag, source, text, options);
    }
    if (options->command == COMMAND_CONVERT && strncmp(source, "--", 2) == 0)
        return read_parameter(ctx, word, source, options);
    return FAIL(ctx, STATUS_INVALID, "there is no flag %s; the nearest is --%s", source,
                suggestion.nearest.bytes);
}

static bool read_argument(Context *ctx, const char *word, Options *options) {
    if (options->command == COMMAND_SERVE && strcmp(word, "call") == 0)
        options->command = COMMAND_CALL;
    else if (options->command == COMMAND_SERVE && strcmp(word, "health") == 0)
        options->command = COMMAND_HEALTH;
    else if (options->command == COMMAND_SERVE && strcmp(word, "convert") == 0)
        options->command = COMMAND_CONVERT;
    else if (options->command == COMMAND_CONVERT && !options->output)
        *(options->file ? &options->output : &options->file) = word;
    else if (options->command == COMMAND_CALL && !options->file)
        *(options->route ? &options->file : &options->route) = word;
    else
        return FAIL(ctx, STATUS_INVALID, "unexpected argument \"%s\"", word);
    return true;
}

static bool has_word(char *const *words, const char *wanted) {
    while (*words && strcmp(*words, wanted) != 0)
        words++;
    return *words != NULL;
}

bool options_read(Context *ctx, char *const *words, Options *options) {
    *options = defaults();
    if (has_word(words, "--version")) options->command = COMMAND_VERSION;
    if (has_word(words, "--help") || has_word(words, "-h")) options->command = COMMAND_HELP;
    if (options->command != COMMAND_SERVE) return true;

    // Nobody waits behind a conversion, so it has no deadline unless one is set.
    if (*words && strcmp(*words, "convert") == 0) options->timeout_ms = MAX_COUNT;
    if (!read_environment(ctx, options)) return false;
    for (char *const *word = words; *word; word++) {
        bool is_flag = (*word)[0] == '-' && (*word)[1] != '\0';
        if (is_flag ? !read_flag(ctx, &word, options) : !read_argument(ctx, *word, options))
            return false;
    }
    if (options->command == COMMAND_CONVERT && !options->output)
        return FAIL(ctx, STATUS_INVALID, "convert needs two files, such as part.step part.glb");
    return options->command != COMMAND_CALL || options->route ||
           FAIL(ctx, STATUS_INVALID, "call needs a route, such as /v1/curves/evaluate");
}

static void print_default(FILE *file, const Flag *flag, const Options *options) {
    const void *field = (const char *)options + flag->offset;
    if (flag->kind == KIND_COUNT)
        fprintf(file, " (%zu)", *(const size_t *)field);
    else if (flag->kind == KIND_BYTES)
        fprintf(file, " (%zuMiB)", *(const size_t *)field / MIB);
    else if (flag->kind == KIND_CHOICE)
        fprintf(file, " (%s)", flag->choices[*(const unsigned *)field]);
    else if (*(const char *const *)field)
        fprintf(file, " (%s)", *(const char *const *)field);
}

void options_print_help(FILE *file) {
    fputs(
        "splined answers questions about curves, surfaces and solids over HTTP.\n"
        "\n"
        "Usage:\n"
        "  splined [FLAGS]                        serve; open its address for a playground\n"
        "  splined call /v1/ROUTE [FILE] [FLAGS]  answer one request, from FILE or stdin\n"
        "  splined convert IN OUT [FLAGS]         STEP, STL, OBJ or a JSON request to OUT's "
        "format;\n"
        "                                         also --tolerance, --units, --partial, --format\n"
        "  splined health [FLAGS]                 exit with 0 if the server is alive\n"
        "  splined --help | --version\n"
        "\n"
        "Flags, with their defaults. Each is also a variable: SPLINED_MAX_BODY for --max-body.\n",
        file);
    Options options = defaults();
    for (const Flag *flag = FLAGS; flag < FLAGS + COUNT_OF(FLAGS); flag++) {
        fprintf(file, "  --%s %-*s%s", flag->name, 20 - (int)strlen(flag->name), flag->placeholder,
                flag->help);
        print_default(file, flag, &options);
        fputc('\n', file);
    }
}
