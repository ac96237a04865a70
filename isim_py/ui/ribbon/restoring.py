"""Restore workbook."""

from __future__ import annotations

from isim_py.findings import refusal
from isim_py.ui.dialogs.notices import show_text
from isim_py.ui.dialogs.picker import Item, pick
from isim_py.ui.ribbon.host import Host, sim_of
from isim_py.workflow import backups


def restore_workbook(host: Host) -> None:
    sim = sim_of(host.application())
    if not (kept := backups.kept(host.location(sim))):
        raise refusal(sim.name, "no earlier copy of it has been kept", "a copy is kept each time that you press Run")
    items = [Item("Copies", f"{backup.time:%Y-%m-%d %H:%M:%S}", "", backup.path) for backup in kept]
    intro = f"Copies of {sim.name} from before a run, the newest first. The workbook as it is now will be kept too."
    if backup := pick("Restore workbook", intro, items, "Restore"):
        with backups.held(backup) as copy:
            if not host.back_up(sim_of(host.application())):
                problem = "Excel saves no copy of it, so it is not replaced"
                raise refusal(sim.name, problem, f"open the earlier copy yourself: {backup}")
            if message := host.restore(sim, copy):
                show_text("Restore workbook", [message])
