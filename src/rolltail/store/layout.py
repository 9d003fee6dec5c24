"""Where a campaign keeps each of its files."""

from dataclasses import dataclass
from pathlib import Path

RESULTS = Path("results")


@dataclass(frozen=True)
class Layout:
    folder: Path

    @property
    def inputs(self) -> Path:
        return self.folder / "campaign.json"

    @property
    def template(self) -> Path:
        return self.folder / "template"

    @property
    def meshes(self) -> Path:
        return self.folder / "meshes"

    @property
    def waves(self) -> Path:
        return self.folder / "waves"

    @property
    def allocation(self) -> Path:
        """Not in state/, whose files can all be made again alike."""
        return self.folder / "allotment.json"

    @property
    def course_passes(self) -> Path:
        """Likewise, of a polar."""
        return self.folder / "passes.json"

    @property
    def groups(self) -> Path:
        return self.folder / "groups.nc"

    @property
    def wave_statistics(self) -> Path:
        return self.folder / "wave_statistics.nc"

    @property
    def samples(self) -> Path:
        return self.folder / "samples"

    @property
    def set_aside(self) -> Path:
        return self.folder / "set-aside"

    @property
    def table(self) -> Path:
        return self.folder / "samples.csv"

    @property
    def pdf(self) -> Path:
        return self.folder / "response_pdf.nc"

    @property
    def polar(self) -> tuple[Path, Path]:
        return self.folder / "polar.csv", self.folder / "polar.nc"

    @property
    def limits(self) -> tuple[Path, Path]:
        return self.folder / "limits.csv", self.folder / "limits.nc"

    @property
    def surrogate(self) -> Path:
        return self.folder / "surrogate.nc"

    @property
    def summary(self) -> Path:
        return self.folder / "summary.json"

    @property
    def report(self) -> Path:
        return self.folder / "report.html"

    @property
    def figures(self) -> Path:
        return self.folder / "figures"

    @property
    def design(self) -> Path:
        return self.folder / "design"

    @property
    def validation(self) -> Path:
        return self.folder / "validation.nc"

    @property
    def logs(self) -> Path:
        return self.folder / "logs"

    @property
    def markers(self) -> Path:
        return self.folder / ".jobs"

    def sample(self, number: int) -> Path:
        return self.samples / str(number)

    def state(self, name: str) -> Path:
        return self.folder / "state" / f"{name}.json"

    def other(self, source: Path) -> "Layout":
        """`source` is a results folder, or ends in the name of a campaign beside this one."""
        named = Layout(source)
        return named if named.samples.is_dir() else Layout(self.folder.parent / source.name)

    def lock(self, name: str) -> Path:
        return self.folder / ".locks" / name
