/* PNG and PGM are read here. pdftoppm draws each page of a PDF as a PGM, and ffmpeg a JPEG. */
#include "lib/pictures/document.h"

#include "lib/base/conversion.h"
#include "lib/base/report.h"
#include "lib/pictures/netpbm.h"
#include "lib/pictures/png_file.h"

#include <errno.h>
#include <string.h>

/* In pixels, for a page's longer side: about 300 to the inch, whatever size the PDF claims. */
#define PAGE_SIDE "3600"

#define PAST_THE_END "can not be after the last page ("

typedef struct {
    const InputFile *file;
    uint32_t first, last;
    PageTaker *take;
    void *context;
} PageRequest;

static bool starts_with(const Buffer *content, const char *signature)
{
    return content->size >= strlen(signature) &&
           memcmp(content->bytes, signature, strlen(signature)) == 0;
}

static bool is_pdf(const Buffer *content)
{
    return starts_with(content, "%PDF-");
}

static bool is_jpeg(const Buffer *content)
{
    return starts_with(content, "\xFF\xD8\xFF");
}

static bool is_tiff(const Buffer *content)
{
    return content->size >= 4 &&
           (memcmp(content->bytes, "II*", 4) == 0 || memcmp(content->bytes, "MM\0*", 4) == 0);
}

static bool is_on_disk(const InputFile *file)
{
    FileStatus status;
    return strcmp(file->path, "-") != 0 && file_status(file->path, &status) &&
           status.kind == FILE_IS_REGULAR;
}

bool document_load(InputFile *file)
{
    if (is_on_disk(file)) {
        FILE *stream = input_open(file->path);
        if (!stream)
            return false;
        char start[sizeof "%PDF-"];
        buffer_append(&file->content, start, fread(start, 1, sizeof start, stream));
        fclose(stream);
        if (is_pdf(&file->content))
            return true;
        buffer_free(&file->content);
    }
    return input_read(file->path, MOST_PICTURE_BYTES, &file->content);
}

bool document_has_signature(const Buffer *content)
{
    return is_pdf(content) || is_jpeg(content) || is_tiff(content) ||
           png_file_has_signature(content) || netpbm_has_signature(content);
}

static bool hand_over(const PageRequest *request, DocumentPage page)
{
    bool is_taken = request->take(request->context, &page);
    free(page.picture.pixels);
    return is_taken;
}

static bool check_last_page(const PageRequest *request, uint32_t count)
{
    return request->last <= count ||
           report_error_in(request->file->name, 0, "there is no page %u: the last is %u",
                           (unsigned)request->last, (unsigned)count);
}

static bool read_netpbm(const PageRequest *request)
{
    const InputFile *file = request->file;
    uint32_t number = 0;
    for (size_t position = 0; position < file->content.size;) {
        DocumentPage page = {.name = file->name};
        if (!netpbm_parse(file->name, &file->content, &position, &page.picture))
            return false;
        number++;
        page.number = number > 1 || position < file->content.size ? number : 0;
        if (request->first > 0 && (number < request->first || number > request->last))
            free(page.picture.pixels);
        else if (!hand_over(request, page))
            return false;
    }
    return check_last_page(request, number);
}

/* The last line of what a program said that has this text, or else its first. */
static ShortText line_with(const Conversion *conversion, const char *text)
{
    const char *line = (const char *)conversion->messages.bytes;
    for (const char *at = line; (at = strstr(at, text)); at++)
        line = at;
    return short_text("%.*s", (int)strcspn(line, "\r\n"), *line ? line : "nothing");
}

static int count_errors(const Conversion *conversion)
{
    int count = 0;
    for (const char *at = (const char *)conversion->messages.bytes; *at; at++)
        count += strncmp(at, "Syntax Error", 12) == 0 || strncmp(at, "Corrupt", 7) == 0;
    return count;
}

static bool take_converted(const PageRequest *request, const Conversion *conversion,
                           DocumentPage page)
{
    Buffer content = {0};
    size_t position = 0;
    stream_seek(conversion->output, 0, SEEK_SET);
    input_read_stream(conversion->output, 0, MOST_PICTURE_BYTES, &content);
    bool is_read = netpbm_parse(page.name, &content, &position, &page.picture);
    buffer_free(&content);
    return is_read && hand_over(request, page);
}

static bool draw_page(const PageRequest *request, FILE *pdf, uint32_t number, Conversion *drawn)
{
    ShortText page = short_text("%u", (unsigned)number);
    const char *const words[] = {"pdftoppm", "-gray", "-scale-to", PAGE_SIDE, "-f",
                                 page.text,  "-l",    page.text,   "-",       NULL};
    return conversion_run(drawn, words, pdf, request->file->name);
}

/* It draws what it can of a damaged page, with status 0. `known` errors are the whole file's. */
static bool read_pdf_page(const PageRequest *request, FILE *pdf, uint32_t number, int known)
{
    const char *name = request->file->name;
    Conversion drawn;
    bool is_read = draw_page(request, pdf, number, &drawn);
    if (is_read) {
        ShortText said = line_with(&drawn, "Syntax Error");
        DocumentPage page = {name, number,
                             .damage = count_errors(&drawn) > known ? said.text : NULL};
        is_read = drawn.status == 0 ? take_converted(request, &drawn, page)
                                    : report_error_in(name, 0, "pdftoppm cannot draw page %u: %s",
                                                      (unsigned)number, said.text);
    }
    conversion_free(&drawn);
    return is_read;
}

/* To ask for a page past the end is how pdftoppm is made to count them. */
static bool read_pdf(const PageRequest *request, FILE *pdf)
{
    const char *name = request->file->name;
    Conversion probe;
    bool is_read = draw_page(request, pdf, INT32_MAX, &probe);
    const char *said = is_read ? strstr((const char *)probe.messages.bytes, PAST_THE_END) : NULL;
    uint32_t count = said ? (uint32_t)strtoul(said + strlen(PAST_THE_END), NULL, 10) : 0;
    if (is_read && count == 0)
        is_read = report_error_in(name, 0, "cannot read the PDF; pdftoppm says: %s",
                                  line_with(&probe, "Command Line Error").text);
    uint32_t first = request->first ? request->first : 1,
             last = request->last ? request->last : count;
    is_read =
        is_read && check_last_page(request, count) &&
        (last - first < MOST_PAGES ||
         report_error_in(name, 0, "%u pages are past the limit of %d; pick some, as in %s:8-9",
                         (unsigned)(last - first + 1), MOST_PAGES, name));
    int known = is_read ? count_errors(&probe) : 0;
    for (uint32_t number = first; is_read && number <= last; number++)
        is_read = read_pdf_page(request, pdf, number, known);
    conversion_free(&probe);
    return is_read;
}

static bool read_jpeg(const PageRequest *request, FILE *jpeg)
{
    ShortText most = short_text("%d", MOST_PIXELS);
    /* clang-format off */
    const char *const words[] = {
        "ffmpeg", "-nostdin", "-loglevel", "error", "-max_pixels", most.text, "-f", "jpeg_pipe",
        "-i", "pipe:0", "-frames:v", "1", "-pix_fmt", "gray", "-c:v", "pgm", "-f", "image2pipe",
        "pipe:1", NULL};
    /* clang-format on */
    const char *name = request->file->name;
    Conversion grey;
    bool is_read = conversion_run(&grey, words, jpeg, name) &&
                   (grey.status == 0 && grey.messages.size == 0
                        ? take_converted(request, &grey, (DocumentPage){.name = name})
                        : report_error_in(name, 0, "cannot read the JPEG picture; ffmpeg says: %s",
                                          line_with(&grey, "Picture size").text));
    conversion_free(&grey);
    return is_read;
}

static bool read_by_program(const PageRequest *request)
{
    const InputFile *file = request->file;
    bool is_spooled = !is_on_disk(file);
    FILE *stream = is_spooled ? file_open_scratch() : file_open_to_read(file->path);
    if (stream && is_spooled)
        buffer_write(&file->content, stream);
    bool is_read = !stream || (is_spooled && fflush(stream) != 0)
                       ? report_error("cannot read %s: %s", file->name, strerror(errno))
                   : is_pdf(&file->content) ? read_pdf(request, stream)
                                            : read_jpeg(request, stream);
    if (stream)
        fclose(stream);
    return is_read;
}

bool document_read(const InputFile *file, uint32_t first, uint32_t last, PageTaker *take,
                   void *context)
{
    const PageRequest request = {file, first, last, take, context};
    const Buffer *content = &file->content;
    if (is_tiff(content))
        return report_error_in(file->name, 0,
                               "TIFF is not read; save the pages as PNG or as a PDF");
    if (netpbm_has_signature(content))
        return read_netpbm(&request);
    if (!is_pdf(content) && !check_last_page(&request, 1))
        return false;
    if (!png_file_has_signature(content))
        return read_by_program(&request);
    DocumentPage page = {.name = file->name};
    return png_file_parse(file->name, content, &page.picture) && hand_over(&request, page);
}
