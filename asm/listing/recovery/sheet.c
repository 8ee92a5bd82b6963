/* One HTML file with its pictures inside it. Its few lines of script only gather the rows that are
 * ticked into a patch, and each row's line can as well be copied by hand. */
#include "asm/listing/recovery/guess.h"

#include "lib/base/escape.h"
#include "lib/base/file_type.h"
#include "lib/platform/files.h"

#include <string.h>

static const char HEAD[] = SHEET_SIGNATURE
    "<meta name=viewport content='width=device-width'>\n"
    "<title>Rows to proofread</title>\n"
    "<style>\n"
    "body { font: 16px/1.4 sans-serif; max-width: 62em; margin: 2em auto; padding: 0 1em }\n"
    "section { border-top: 1px solid #ccc; padding: .7em 0; overflow-x: auto }\n"
    "section:has(:checked) { background: #e6f4e6 }\n"
    "img { display: block; height: 40px } p { margin: .3em 0 } small { color: #555 }\n"
    "code, input, textarea { font: 20px monospace } code { white-space: pre }\n"
    "textarea { width: 100%; height: 8em }\n"
    "</style>\n"
    "<h1>Rows to proofread</h1>\n";

static const char GUIDE[] =
    "<p>Hold each marked byte against the print above it. Mend the line in the box if it is wrong, "
    "or tick it if it is right. Then save the patch at the foot of this sheet, and run the same "
    "command again with <kbd>--patch fixes.txt</kbd>.</p>\n";

static const char FOOT[] =
    "<h2>Your patch</h2>\n"
    "<textarea readonly aria-label='Your patch'></textarea>\n"
    "<p><a download=fixes.txt>Save it as fixes.txt</a></p>\n"
    "<script>\n"
    "document.oninput = ({ target }) => {\n"
    "  if (target.type === 'text') target.nextElementSibling.control.checked = true;\n"
    "  const patch = [...document.querySelectorAll(':checked')]\n"
    "    .map(tick => tick.parentNode.previousElementSibling.value + '\\n').join('\\n');\n"
    "  document.querySelector('textarea').value = patch;\n"
    "  document.querySelector('a').href = 'data:text/plain,' + encodeURIComponent(patch);\n"
    "};\n"
    "</script>\n";

static void write_text(FILE *stream, const char *text)
{
    escape_for_xml(stream, text, strlen(text));
}

static void write_cutting(FILE *stream, const ScanRow *row)
{
    static const char base64[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const Cutting *cutting = row && row->pictured ? &row->pictured->cutting : NULL;
    if (!cutting || !cutting->file)
        return;
    uint8_t *png = alloc_zeroed(cutting->size + 1, 1);
    stream_seek(cutting->file, cutting->offset, SEEK_SET);
    size_t size = fread(png, 1, cutting->size, cutting->file);
    fputs("<img alt='the row as printed' src='data:image/png;base64,", stream);
    for (size_t bit = 0; bit < (size + 2) / 3 * 24; bit += 6)
        fputc(bit / 8 < size
                  ? base64[(png[bit / 8] << 8 | png[bit / 8 + 1]) >> (10 - bit % 8) & 0x3F]
                  : '=',
              stream);
    fputs("'>\n", stream);
    free(png);
}

static void write_reading(FILE *stream, const Guess *guess, const Item *item, bool is_runner_up)
{
    fprintf(stream, "<p><code>%04X:", (unsigned)item->address);
    for (int i = 0; i < item->size; i++) {
        bool is_doubtful = guess->is_doubtful[item->address + i];
        fprintf(stream, is_doubtful ? " <mark>%02X</mark>" : " %02X",
                is_doubtful && is_runner_up ? item->runners_up[i] : item->bytes[i]);
    }
    fprintf(stream, "</code> <small>%s</small></p>\n", is_runner_up ? "runner-up" : "our reading");
}

/* For bytes that are missing, it has only their address. */
static void write_correction(FILE *stream, uint32_t address, const Item *item)
{
    fprintf(stream, "<p><input type=text spellcheck=false size=%d aria-label='Line for %04X' ",
            item && item->size > 4 ? 8 + 3 * item->size : 20, (unsigned)address);
    fprintf(stream, "value='%04X:", (unsigned)address);
    for (int i = 0; item && i < item->size; i++)
        fprintf(stream, " %02X", item->bytes[i]);
    fputs("'> <label><input type=checkbox> checked</label></p>\n", stream);
}

static void write_finding(FILE *stream, const Guess *guess, const Finding *finding)
{
    const ScanRow *row = finding->row;
    const Item *item = NULL;
    bool has_item = row && row->pictured && finding->kind == FINDING_DISPUTED;
    for (uint32_t address = finding->range.start; has_item && !item; address--)
        item = guess->items.starting_at[address];
    fprintf(stream, "<section>\n<p><small>%s at ", finding_label(finding).text);
    write_text(stream, finding->name);
    fprintf(stream, ":%u: ", (unsigned)finding->line);
    write_text(stream, finding->text);
    fputs("</small></p>\n", stream);
    if (!item && row && row > row->take->rows.items)
        write_cutting(stream, row - 1);
    write_cutting(stream, row);
    if (item) {
        write_cutting(stream, guess->items.echoes[finding->range.start]);
        write_reading(stream, guess, item, false);
        write_reading(stream, guess, item, true);
    }
    if (finding->kind != FINDING_UNREAD)
        write_correction(stream, item ? (uint32_t)item->address : finding->range.start, item);
    fputs("</section>\n", stream);
}

void guess_write_sheet(const Guess *guess, const char *summary, FILE *stream)
{
    fprintf(stream, "%s<p>%s.</p>\n%s", HEAD, summary, GUIDE);
    const Finding *shown = NULL;
    for (const Finding *each = guess->findings.items; each < LIST_END(guess->findings); each++) {
        bool is_shown = shown && each->row && shown->row == each->row && shown->kind == each->kind;
        if (each->kind != FINDING_MENDED && !is_shown)
            write_finding(stream, guess, shown = each);
    }
    fputs(FOOT, stream);
}
