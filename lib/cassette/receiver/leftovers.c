/* Three kinds of run are followed. One begins where the search sights a format again and again but
 * cannot read it, or where a leader breaks off. It lasts while the level holds, since so deep in
 * noise nothing else tells data from hiss. Another is any sound with the texture of data. The last
 * is a murky sound of steady level, which may be data under echoes. */
#include "lib/cassette/receiver/leftovers.h"

#include <math.h>

/* Seconds: the pauses that end a run of ours and of any data, the longest wait for the next
 * sighting, and the shortest of each that is reported. Tuned. */
static const double our_pause = 0.5;
static const double data_pause = 2;
static const double sighting_pause = 1;
static const double our_shortest = 0.3;
static const double data_shortest = 0.32;

/* Seconds and dB: the shortest murk that is reported, and how far its level may stray. Tuned. */
static const double murk_shortest = 1.2;
static const double murk_range = 4;

/* dB within which a level holds. Tuned. */
static const double most_fall = 1.2;
static const double most_rise = 4;

enum { CONVINCING_SIGHTINGS = 3 };

/* A mean of decibels, which one loud moment at its edge does not sway. */
static double level_of(const Streak *run)
{
    return run->total_level / run->members;
}

static void join(Streak *run, const Moment *moment, double time)
{
    if (run->members++ == 0)
        run->span.start = time;
    run->span.end = time + MOMENT_TIME;
    run->total_level += decibels_of(moment->power);
}

static bool holds_level(const Streak *run, const Moment *moment)
{
    double rise = decibels_of(moment->power) - level_of(run);
    return rise > -most_fall && rise < most_rise;
}

static bool is_convincing(const Streak *run)
{
    return run->sightings >= CONVINCING_SIGHTINGS;
}

static void report(Leftovers *leftovers, const Streak *run, StretchKind kind)
{
    LIST_ADD(leftovers->found, (Stretch){.kind = kind,
                                         .span = run->span,
                                         .format = run->format,
                                         .is_vague = run->is_vague,
                                         .level = level_of(run)});
}

/* Speech after a leader has its level now and then, but not for most of the time. */
static void end_ours(Leftovers *leftovers)
{
    const Streak *run = &leftovers->ours;
    double time = run->members * MOMENT_TIME;
    if (is_convincing(run) && time > our_shortest && 2 * time > run->span.end - run->span.start)
        report(leftovers, run, STRETCH_UNREAD);
    leftovers->ours = (Streak){0};
}

static void end_any_data(Leftovers *leftovers)
{
    const Streak *run = &leftovers->any_data;
    if (run->members * MOMENT_TIME > data_shortest)
        report(leftovers, run, STRETCH_FOREIGN);
    leftovers->any_data = (Streak){0};
}

static void follow_ours(Leftovers *leftovers, const Moment *moment, double time)
{
    Streak *run = &leftovers->ours;
    bool is_sighted = moment->sighted != NO_FORMAT;
    /* In deep noise the KIM's speeds are taken for one another. */
    bool is_alike =
        is_sighted && (moment->sighted == run->format ||
                       (format_kim_speed(moment->sighted) && format_kim_speed(run->format)));
    if (is_convincing(run)
            ? time > run->span.end + our_pause
            : time > run->last_sighting + sighting_pause || (is_sighted && !is_alike))
        end_ours(leftovers);
    if (is_sighted && (is_alike || run->members == 0)) {
        run->votes[moment->sighted]++;
        if (run->votes[moment->sighted] > run->votes[run->format])
            run->format = moment->sighted;
        run->sightings++;
        run->last_sighting = time;
        join(run, moment, time);
    } else if (run->members > 0 && moment->texture != TEXTURE_TONE && holds_level(run, moment)) {
        join(run, moment, time);
    }
}

/* Music has such a moment now and then, so the others count against a run until it is long. */
static void follow_any_data(Leftovers *leftovers, const Moment *moment, double time)
{
    Streak *run = &leftovers->any_data;
    bool is_long = run->members * MOMENT_TIME > data_shortest;
    run->others +=
        run->members > 0 && (moment->texture == TEXTURE_OTHER || moment->texture == TEXTURE_MURKY);
    if (is_long ? run->others * MOMENT_TIME > data_pause : run->others > run->members)
        end_any_data(leftovers);
    if (moment->texture == TEXTURE_DATA && !is_convincing(&leftovers->ours)) {
        join(run, moment, time);
        run->others = is_long ? 0 : run->others;
    }
}

static void end_murk(Leftovers *leftovers)
{
    if (leftovers->murk.members * MOMENT_TIME > murk_shortest)
        report(leftovers, &leftovers->murk, STRETCH_FOREIGN);
    leftovers->murk = (Streak){0};
}

static void follow_murk(Leftovers *leftovers, const Moment *moment, double time)
{
    Streak *run = &leftovers->murk;
    if (moment->texture == TEXTURE_MURKY && !is_convincing(&leftovers->ours) &&
        (run->members == 0 || fabs(decibels_of(moment->power) - level_of(run)) < murk_range)) {
        join(run, moment, time);
        run->is_vague = true;
    } else if (++run->others * 4 > run->members || time > run->span.end + our_pause) {
        end_murk(leftovers);
    }
}

static void meet_record(Leftovers *leftovers, const Moment *moment, double time)
{
    Streak *run = &leftovers->ours;
    /* In noise, the first part of a record's own leader may go unread. */
    if (run->members > 0 && time < run->last_sighting + sighting_pause && holds_level(run, moment))
        *run = (Streak){0};
    end_ours(leftovers);
    end_any_data(leftovers);
    end_murk(leftovers);
    if (moment->ends_lone_leader) {
        *run = (Streak){
            .format = moment->owner, .sightings = CONVINCING_SIGHTINGS, .last_sighting = time};
        join(run, moment, time);
    }
}

void leftovers_take(Leftovers *leftovers, Moments *moments, double until)
{
    size_t count = 0;
    for (; count < moments->textured; count++) {
        const Moment *moment = &moments->list.items[count];
        double time = moments->origin + count * MOMENT_TIME;
        if (time + MOMENT_TIME > until)
            break;
        if (moment->owner != NO_FORMAT || moment->is_settled) {
            meet_record(leftovers, moment, time);
        } else {
            follow_ours(leftovers, moment, time);
            follow_any_data(leftovers, moment, time);
            follow_murk(leftovers, moment, time);
        }
    }
    moments_forget(moments, count);
}

void leftovers_finish(Leftovers *leftovers)
{
    end_ours(leftovers);
    end_any_data(leftovers);
    end_murk(leftovers);
}
