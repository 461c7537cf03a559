"""Where the names of released modules live now, so that their old import paths keep working."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any

MOVED = {
    "lessons.common": ".function_checks .kept_runs",
    "lessons.floating_point.cancellation": ".cancellation.lesson",
    "lessons.floating_point.cancellation_panels": ".cancellation.study .cancellation.panels .cancellation.plots",
    "lessons.floating_point.common": ".number_text",
    "lessons.floating_point.ieee": ".ieee.lesson",
    "lessons.floating_point.ieee_panels": ".ieee.panels .ieee.study .ieee.words",
    "lessons.floating_point.number_line": ".number_line.lesson",
    "lessons.floating_point.number_line_plots": ".number_line.panels",
    "lessons.integration.adaptive": ".adaptive.lesson",
    "lessons.integration.adaptive_study": ".adaptive.study",
    "lessons.integration.common": ".plotting .outcome lessons.convergence_plot lessons.function_checks "
    ".integral_lesson",
    "lessons.integration.composite": ".composite.lesson",
    "lessons.integration.composite_plots": ".composite.panels .composite.study .composite.words",
    "lessons.integration.gauss": ".gauss.lesson",
    "lessons.integration.gauss_panels": ".gauss.panels",
    "lessons.integration.gauss_study": ".gauss.study",
    "lessons.integration.quadrature_error": ".quadrature_error.lesson .quadrature_error.study",
    "lessons.integration.rules": ".rules.lesson",
    "lessons.integration.rules_panels": ".rules.panels .rules.words",
    "lessons.integration.rules_study": ".rules.study .rules.words",
    "lessons.integration.rules_words": ".rules.words",
    "lessons.interpolation.divided_differences": ".divided_differences.lesson",
    "lessons.interpolation.divided_differences_tables": ".divided_differences.study .divided_differences.words",
    "lessons.interpolation.families": ".families.lesson",
    "lessons.interpolation.families_fits": ".families.panels",
    "lessons.interpolation.hermite": ".hermite.lesson",
    "lessons.interpolation.hermite_curve": ".hermite.panels",
    "lessons.interpolation.hermite_error": ".hermite.panels",
    "lessons.interpolation.hermite_table": ".hermite.panels",
    "lessons.interpolation.polynomial": ".polynomial.lesson .sizes",
    "lessons.interpolation.polynomial_form": ".polynomial.study",
    "lessons.interpolation.runge": ".runge.lesson",
    "lessons.interpolation.runge_plots": ".runge.panels.along_x",
    "lessons.interpolation.runge_study": ".runge.study .runge.words .sizes",
    "lessons.interpolation.runge_sweeps": ".runge.panels.against_n .runge.words",
    "lessons.interpolation.runge_words": ".runge.words .runge.study",
    "lessons.interpolation.spline": ".spline.lesson",
    "lessons.interpolation.spline_error": ".spline_error.lesson",
    "lessons.interpolation.spline_panels": ".spline.panels .spline.study",
    "lessons.interpolation.spline_words": ".spline.words",
    "lessons.interpolation.triangle": ".sizes",
    "lessons.least_squares.circle": ".circle.study .circle.lesson",
    "lessons.least_squares.common": ".problem lessons.lost_digits .random_noise .stems",
    "lessons.least_squares.fit": ".fit.lesson .fit.basis",
    "lessons.least_squares.fit_panels": ".fit.panels .fit.words .fit.study .fit.following",
    "lessons.least_squares.fit_study": ".fit.study .fit.following .fit.trust",
    "lessons.least_squares.fit_words": ".fit.words .fit.study .fit.trust",
    "lessons.least_squares.qr": ".qr.lesson",
    "lessons.least_squares.qr_plane": ".qr.panels",
    "lessons.least_squares.qr_run": ".qr.study",
    "lessons.least_squares.qr_steps": ".qr.panels",
    "lessons.least_squares.qr_views": ".qr.panels",
    "lessons.least_squares.regularization": ".regularization.lesson",
    "lessons.least_squares.regularization_plots": ".regularization.words .regularization.panels",
    "lessons.least_squares.regularization_study": ".regularization.study",
    "lessons.least_squares.regularization_words": ".regularization.words",
    "lessons.least_squares.solvers": ".solvers.lesson",
    "lessons.least_squares.solvers_accuracy": ".solvers.panels",
    "lessons.least_squares.solvers_geometry": ".solvers.panels .solvers.study",
    "lessons.least_squares.solvers_study": ".solvers.study .solvers.graded",
    "lessons.least_squares.svd": ".svd.lesson",
    "lessons.least_squares.svd_approximation": ".svd.panels",
    "lessons.least_squares.svd_geometry": ".svd.panels",
    "lessons.least_squares.svd_lighthouse": ".lighthouse",
    "lessons.least_squares.svd_study": ".svd.study",
    "lessons.linear_systems.book_numbers": "lessons.book_numbers",
    "lessons.linear_systems.cholesky": ".cholesky.lesson",
    "lessons.linear_systems.cholesky_curves": ".cholesky.panels .cholesky.study",
    "lessons.linear_systems.cholesky_run": ".cholesky.panels",
    "lessons.linear_systems.cholesky_steps": ".cholesky.panels",
    "lessons.linear_systems.common": "lessons.system_run lessons.stepped_matrix lessons.lost_digits lessons.stepping",
    "lessons.linear_systems.conditioning": ".conditioning.lesson",
    "lessons.linear_systems.conditioning_lemma": ".conditioning.panels.lemma .conditioning.study",
    "lessons.linear_systems.conditioning_plots": (
        ".conditioning.panels.change .conditioning.panels.bounds .conditioning.panels.digits .conditioning.study"
    ),
    "lessons.linear_systems.conditioning_study": ".conditioning.study",
    "lessons.linear_systems.elimination": ".elimination.lesson",
    "lessons.linear_systems.elimination_run": ".elimination.words",
    "lessons.linear_systems.elimination_steps": ".elimination.panels.steps",
    "lessons.linear_systems.elimination_uses": ".elimination.panels.uses",
    "lessons.linear_systems.error_plot": ".square_run",
    "lessons.linear_systems.norms": ".norms.lesson",
    "lessons.linear_systems.norms_formulas": ".norms.panels",
    "lessons.linear_systems.norms_views": ".norms.panels .norms.study .norms.words",
    "lessons.linear_systems.products": ".products.lesson",
    "lessons.linear_systems.products_strassen": ".products.panels",
    "lessons.linear_systems.products_views": ".products.panels",
    "lessons.linear_systems.solvability": ".solvability.lesson",
    "lessons.linear_systems.solvability_plots": ".solvability.panels",
    "lessons.linear_systems.substitution": ".substitution.lesson",
    "lessons.linear_systems.tridiagonal": ".tridiagonal.lesson",
    "lessons.linear_systems.tridiagonal_run": ".tridiagonal.study .tridiagonal.words",
    "lessons.linear_systems.tridiagonal_views": ".tridiagonal.panels .tridiagonal.study",
    "lessons.root_finding.basins": ".basins.lesson",
    "lessons.root_finding.basins_plots": ".basins.panels .basins.study",
    "lessons.root_finding.common": "numerics.root_finding.solve",
    "lessons.root_finding.convergence": ".convergence.lesson",
    "lessons.root_finding.convergence_bounds": ".convergence.words",
    "lessons.root_finding.convergence_plots": ".convergence.panels .convergence.study .convergence.words",
    "lessons.root_finding.roots": ".roots.lesson",
    "lessons.root_finding.roots_picture": ".roots.panels .roots.iterates",
    "lessons.root_finding.roots_story": ".roots.words",
    "model.grid": "tabular.grid",
    "model.limits": "tabular.limits",
    "model.tabular": "tabular.convert tabular.entered .panels tabular.cells tabular.columns tabular.delimited "
    "tabular.table",
    "model.tabular.cells": "tabular.cells",
    "model.tabular.columns": "tabular.columns",
    "model.tabular.convert": "tabular.convert",
    "model.tabular.decoding": "tabular.decoding",
    "model.tabular.delimited": "tabular.delimited",
    "model.tabular.doubts": "tabular.doubts",
    "model.tabular.entered": "tabular.entered",
    "model.tabular.layout": "tabular.layout",
    "model.tabular.literal": "tabular.literal",
    "model.tabular.separators": "tabular.separators",
    "model.tabular.sheets": "tabular.sheets",
    "model.tabular.table": "tabular.table",
    "numerics.arithmetic.short": ".system",
    "numerics.root_finding.methods": ".algorithms",
    "views.app": ".window.app",
    "views.application": ".widgets.application",
    "views.banner": ".canvas.banner",
    "views.collector": ".runtime.collector",
    "views.commands": ".window.commands",
    "views.context_menu": ".window.context_menu",
    "views.controls.fields": ".formula_field",
    "views.errands": ".runtime.errands",
    "views.file_dialogs": ".widgets.file_dialogs",
    "views.gallery": ".window.gallery",
    "views.guard": ".runtime.guard",
    "views.import_preview": ".importing.preview",
    "views.importing": ".importing.importer",
    "views.menus": ".window.menus",
    "views.navigation": ".controls.navigation",
    "views.preferences": ".runtime.preferences",
    "views.send_to": ".window.send_to",
    "views.session": ".session.session",
    "views.step_bar": ".controls.step_bar",
    "views.stylesheet": ".style.stylesheet",
    "views.theme": ".style.theme",
    "views.widgets": ".widgets.basic",
    "views.window": ".window.window",
    "views.worker": ".session.worker",
}
"""Each old module with its new homes, which are searched in order. `old=home:new` is a name that has changed.

All are inside `explorer`, and a home with a leading dot is beside the old module.
"""


def _exports(old: str) -> list[str]:
    entries = MOVED[old].split()
    homes = [_home(old, entry) for entry in entries if "=" not in entry]
    names = [name for home in [sys.modules[f"explorer.{old}"], *homes] for name in vars(home)]
    return [name for name in names if name[0] != "_"] + [entry.split("=")[0] for entry in entries if "=" in entry]


def _home(old: str, home: str) -> ModuleType:
    return import_module(f"explorer.{old.rpartition('.')[0] if home[0] == '.' else ''}{home}")


def _moved(old: str, name: str) -> Any:
    module = sys.modules[f"explorer.{old}"]
    if name == "__all__":
        return _exports(old)
    # Python asks a package for an attribute before it imports the module of that name.
    if name[0] != "_" and not ("__path__" in vars(module) and find_spec(f"explorer.{old}.{name}")):
        for entry in MOVED[old].split():
            home, _, renamed = entry.removeprefix(f"{name}=").partition(":")
            if "=" not in home and (renamed or name) in vars(found := _home(old, home)):
                return getattr(found, renamed or name)
    raise AttributeError(f"module 'explorer.{old}' has no attribute {name!r}")


class _Loader:
    """Loads what is left of a module, if anything, and lets the table answer for the rest."""

    def __init__(self, loader: Any) -> None:
        self._loader = loader

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        if self._loader:
            self._loader.exec_module(module)
        old = module.__name__.removeprefix("explorer.")
        vars(module).setdefault("__getattr__", lambda name: _moved(old, name))


class Finder:
    """For `sys.meta_path`."""

    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if not name.startswith("explorer.") or (old := name.removeprefix("explorer.")) not in MOVED:
            return None
        others = (finder.find_spec(name, path, target) for finder in sys.meta_path if not isinstance(finder, Finder))
        # A folder with nothing but stale bytecode in it has no loader.
        spec: Any = next((spec for spec in others if spec and spec.loader), None)
        spec = spec or ModuleSpec(name, None, is_package=any(other.startswith(f"{old}.") for other in MOVED))
        spec.loader = _Loader(spec.loader)
        return spec  # type: ignore[no-any-return]
