"""A method's recorded steps as slides: a title, sentences with the actual numbers, and a picture or table."""

from collections.abc import Callable
from functools import partial
from typing import Any

from pages.documents.slides import classic, due_dates, planifier, pour
from pages.documents.slides.slide import Slide, Story
from planifier.methods.dispatching import Keyed, Turn
from planifier.methods.johnson import BestProblem, TwoMachines
from planifier.methods.moore import OnTimeFirst, SetAside
from planifier.methods.neh import Insertion
from planifier.methods.planifier import Link, PairMatrix, Pivot, Winner
from planifier.methods.pour import Trials
from planifier.methods.sorting import Sorted

MAX_JOBS = 100

_SLIDES: dict[type, tuple[Callable[[Story, Any], Slide], ...]] = {
    PairMatrix: (planifier.totals, planifier.matrix),
    Link: (planifier.link,),
    Pivot: (planifier.pivot,),
    Winner: (planifier.winner,),
    Sorted: (classic.index_table,),
    TwoMachines: (classic.two_machines,),
    BestProblem: (classic.best_problem,),
    Insertion: (classic.insertion,),
    Keyed: (due_dates.keyed,),
    Turn: (due_dates.turn,),
    Trials: (pour.trials,),
    SetAside: (due_dates.set_aside,),
    OnTimeFirst: (due_dates.on_time_first,),
}


def slides(story: Story) -> list[Callable[[], Slide]]:
    """Each slide is built only when it is called. The last is the result."""
    steps = [
        partial(slide, story, step) for step in story.result.steps for slide in _SLIDES.get(type(step), ())
    ]
    return [*steps, partial(classic.outcome, story)]
