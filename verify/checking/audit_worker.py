"""The process that runs jobs of an audit. `auditing` starts it."""

from functools import cache

from verify.checking.auditing import Found, Job, run_job
from verify.checking.tasks import Task, plan_tasks
from verify.checking.worker_process import serve
from verify.papers.catalogue import find_claim
from verify.running.collecting import collecting_seldom
from verify.running.settings import AUDIT_EXAMPLES, Settings


@cache
def _tasks(claim: str, model: str | None) -> list[Task]:
    return plan_tasks(find_claim(claim), {}, model=model)


def answer(request: tuple[str, str | None, Job]) -> Found:
    claim, model, job = request
    return run_job(_tasks(claim, model), job, lambda task: Settings(examples=AUDIT_EXAMPLES))


if __name__ == "__main__":
    with collecting_seldom():
        serve(answer)
