"""Shop rules and changes to the shop, in words."""

from pages.texts.fields import At, Moment, Span, percent
from pages.texts.under_way import has_zeros
from planifier import Instance, Schedule
from planifier.errors import Note, some
from planifier.what_if import changes


def rule_names(shop: Instance) -> list[Note]:
    """Each rule that is on, and the day from which times count, briefly."""
    names = [] if shop.today is None else [Note("today.short", today=shop.today)]
    if shop.done or shop.present:
        busy = shop.done or any(each.left > 0 for each in shop.present or ())
        names.append(Note("carry.under_way" if busy else "carry.set_up"))
    if shop.copies:
        doubled = [
            Note("rules.copies_of", count=k, machine=name)
            for name, k in zip(shop.machines, shop.copies, strict=True)
            if k > 1
        ]
        names += doubled if len(doubled) <= 2 else [Note("rules.has_copies", count=len(doubled))]
    if count := len(shop.stops or ()) + len(shop.pauses or ()):
        names.append(Note("rules.has_stops", count=count))
    if shop.machine_hours:
        names.append(Note("hours.own", machines=some(list(shop.machine_hours), 2)))
    if "setups" in shop.rules:
        names.append(Note("rules.has_setups"))
    if shop.buffers and not shop.no_wait:
        room, same = shop.buffers[0], len(set(shop.buffers)) == 1
        names.append(Note("rules.has_room", room=places(room or 0)) if same else Note("rules.has_buffers"))
    skips = shop.skip_zeros and has_zeros(shop)
    switches = {"no_wait": shop.no_wait, "skips": skips, "overtaking": shop.overtaking}
    return names + [Note(f"rules.has_{rule}") for rule, is_on in switches.items() if is_on]


def places(count: int) -> Note:
    return Note("buffers.places" if count else "buffers.no_places", count=count)


def zero_notes(schedule: Schedule) -> list[Note]:
    """Where a time of 0 delays a job, whose user may have meant that it skips the machine."""
    if not (delays := schedule.zero_delays):
        return []
    shop, worst = schedule.instance, max(delays, key=lambda each: each.delay)
    machines = some([shop.machines[i] for i in worst.machines], 3)
    return [
        Note(
            "rules.zero",
            count=len(delays),
            job=shop.jobs[worst.job],
            machines=machines,
            delay=Span(worst.delay),
        )
    ]


def describe(change: changes.Change) -> Note:
    match change:
        case changes.Retime(job, machine, time):
            return Note("shop.is_retime", job=job, machine=machine, time=Span(time))
        case changes.Speed(machine, share):
            code = "shop.is_faster" if share > 0 else "shop.is_slower"
            return Note(code, machine=machine, share=percent(abs(share), 0))
        case changes.Rush(job, times, None):
            return Note("shop.is_rush", job=job, total=Span(sum(times)))
        case changes.Rush(job, times, due):
            return Note("shop.is_rush_due", job=job, total=Span(sum(times)), due=At(due or 0))
        case changes.Redate(job, due):
            return Note("shop.is_undated" if due is None else "shop.is_due", job=job, due=At(due or 0))
        case changes.Cancel(job):
            return Note("shop.is_cancel", job=job)
        case changes.StopMachine(machine, start, end, resumes):
            code = "hours.is_pause" if resumes else "shop.is_stop"
            return Note(code, machine=machine, start=Moment(start, end=False), end=Moment(end))
        case changes.MoreHours(machine, extra, days):
            code = "hours.is_both" if extra and days else "hours.is_more_days" if days else "hours.is_longer"
            return Note(code, machine=machine, extra=extra, days=[Note(f"weekday.{day}") for day in days])
        case changes.AddCopy(machine, share):
            code = "shop.is_copy" + ("_faster" if share > 0 else "_slower" if share else "")
            return Note(code, machine=machine, share=percent(abs(share), 0))
        case changes.Pin(jobs):
            return Note("shop.is_pin", count=len(jobs), jobs=some(list(jobs), 4))
        case changes.LimitBuffers(room, after):
            size = Note("buffers.unlimited") if room is None else places(room)
            return Note("shop.is_buffers" if after is None else "shop.is_buffer", room=size, machine=after)
        case changes.ForbidWaiting():
            return Note("shop.is_no_wait")
