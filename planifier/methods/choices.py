"""Which objectives and methods are worth offering for an instance."""

from planifier.instance import Instance
from planifier.methods import METHODS, PAPER_METHODS
from planifier.methods.johnson import johnson_refusal
from planifier.shop.objectives import OBJECTIVES, find_objective


def objectives_for(instance: Instance) -> list[str]:
    """Those that the data allows. A weighted one would only repeat its twin while all weights are equal."""
    shop = instance.shop
    return [
        key
        for key, goal in OBJECTIVES.items()
        if (shop.has_due_dates or not goal.needs_due) and (shop.has_weights or not goal.weighted)
    ]


def methods_for(instance: Instance) -> list[str]:
    """Those that have the data that they need. Johnson stays, since its refusal teaches something."""
    shop = instance.shop
    return [
        key
        for key, method in METHODS.items()
        if (shop.has_due_dates or not method.needs_due)
        and (shop.has_weights or key != "wspt")
        and (key != "johnson_sums" or (instance.m >= 3 and not johnson_applies(instance)))
    ]


def johnson_applies(instance: Instance) -> bool:
    """Whether the route is one that Johnson's rule was made for. One job or one machine needs no rule."""
    return instance.m in (2, 3) and johnson_refusal(instance.ticks) is None


def default_methods(instance: Instance, objective: str = "makespan") -> list[str]:
    """The methods that suit an objective, in the order of the table."""
    chosen = set(suited_methods(objective))
    if objective == "makespan" and (
        instance.shop.rules or instance.overtaking
    ):  # the paper's heuristics do not see the rules
        chosen |= {"neh", "best"}
    if johnson_applies(instance):
        chosen.add("johnson")
    if find_objective(objective).needs_due:  # such data is given for these rules
        chosen |= {"slack_per_operation"} if instance.operations_left else set()
        chosen |= {"cr_static"} if instance.today is not None else set()
    return [key for key in methods_for(instance) if key in chosen]


def usual_methods(instance: Instance, objective: str = "makespan") -> list[str]:
    """The short list: those that suit the objective, and those that courses set on such data."""
    shop, chosen = instance.shop, {*default_methods(instance, objective), "best"}
    if objective == "makespan":
        chosen |= {"neh", "johnson_sums"} if instance.m == 3 else {"neh"}
    if shop.arrival is not None:
        chosen.add("lifo")
    if find_objective(objective).needs_due:
        chosen |= {"cr_static", "wspt", "atc"} if shop.has_weights else {"cr_static"}
    return [key for key in methods_for(instance) if key in chosen]


def suited_methods(objective: str) -> tuple[str, ...]:
    """The paper's seven for makespan. For another objective: Planifier, FIFO and those that aim at it."""
    if objective == "makespan":
        return PAPER_METHODS
    return ("planifier", "fifo", *find_objective(objective).rules, "neh", "best")
