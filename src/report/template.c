/* SPDX-License-Identifier: BSD-3-Clause */
#include "report/template.h"

#include "lists/span.h"
#include "util/memory.h"

#include <stdlib.h>

enum { DEPTH_MAX = 8 };

struct fact *fact_add(struct fact *owner, const char *name)
{
    struct fact *fact = allocate(1, sizeof *fact);

    *fact = (struct fact){.name = name};
    *(owner->last ? &owner->last->next : &owner->first) = fact;
    return owner->last = fact;
}

struct fact *fact_with_text(struct fact *owner, const char *name, const char *text)
{
    struct fact *fact = fact_add(owner, name);

    fact->text = format_string("%s", text);
    return fact;
}

void facts_free(struct fact *top)
{
    for (struct fact *fact = top->first, *next; fact; fact = next) {
        if (fact->first)
            fact->last->next = fact->next;
        next = fact->first ? fact->first : fact->next;
        free(fact->text);
        free(fact);
    }
}

struct tag {
    char kind; /* one of #^/! or else 0 */
    struct span name;
    const char *start, *end;
};

/* False if the text has no further one. */
static bool next_tag(const char *text, struct tag *tag)
{
    const char *start = strstr(text, "{{"), *end = start ? strstr(start, "}}") : NULL;

    if (!end)
        return false;
    *tag = (struct tag){.start = start, .end = end + 2};
    if (strchr("#^/!", start[2]))
        tag->kind = start[2];
    tag->name = span_between(start + 2 + (tag->kind != 0), end);
    return true;
}

static const char *after_section(const char *text)
{
    struct tag tag;

    for (int depth = 1; depth > 0 && next_tag(text, &tag); text = tag.end)
        depth += (tag.kind == '#' || tag.kind == '^') - (tag.kind == '/');
    return text;
}

static const struct fact *first_named(const struct fact *fact, struct span name)
{
    while (fact && (strncmp(fact->name, name.bytes, name.size) != 0 || fact->name[name.size]))
        fact = fact->next;
    return fact;
}

/* A section that is being printed. */
struct section {
    const struct fact *fact; /* NULL if it stands for the lack of one */
    const char *body;
};

static const struct fact *look_up(const struct section *sections, size_t depth, struct span name)
{
    const struct fact *found = NULL;

    for (size_t i = depth + 1; i-- > 0 && !found;)
        found = sections[i].fact ? first_named(sections[i].fact->first, name) : NULL;
    return found;
}

void print_template(const char *template, const struct fact *top)
{
    struct section sections[DEPTH_MAX + 1] = {{.fact = top}};
    size_t depth = 0;

    for (struct tag tag; next_tag(template, &tag);) {
        struct section *section = &sections[depth];

        fwrite(template, 1, (size_t)(tag.start - template), stdout);
        template = tag.end;
        if (tag.kind == '/' && depth > 0) {
            section->fact = section->fact ? first_named(section->fact->next, tag.name) : NULL;
            if (section->fact)
                template = section->body;
            else
                depth--;
            continue;
        }

        const struct fact *fact = look_up(sections, depth, tag.name);

        if (!tag.kind && fact && fact->text)
            print_escaped(fact->text, FOR_HTML, stdout);
        else if (tag.kind == (fact ? '#' : '^') && depth < DEPTH_MAX)
            sections[++depth] = (struct section){.fact = fact, .body = template};
        else if (tag.kind == '#' || tag.kind == '^')
            template = after_section(template);
    }
    fputs(template, stdout);
}
