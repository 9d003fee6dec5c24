"""Recognising the ensembles of very narrow seas that format 1 stored without their width."""

from dataclasses import replace

import numpy as np

from rolltail.store.campaign import Campaign
from rolltail.store.ensembles import WIDTH, StoredEnsemble, stored_ensembles, wave_physics

# Of the root mean square. Widths that differ by less make the same sea.
_ALIKE = 0.01


def adopt_old_ensemble(campaign: Campaign) -> None:
    """Several widths shared one record, so only the waves themselves tell which it was."""
    physics = wave_physics(campaign)
    if WIDTH not in physics:
        return
    for stored in stored_ensembles(campaign):
        if stored.physics | {WIDTH: physics[WIDTH]} == physics and _is_of(stored, campaign):
            replace(stored, physics=physics).create()


def _is_of(stored: StoredEnsemble, campaign: Campaign) -> bool:
    chunks = stored.chunks(campaign.config.waves.realizations)
    if WIDTH in stored.physics or not chunks:
        return False
    from rolltail.waves.ensemble import Ensemble  # the compiler is slow to load
    from rolltail.waves.files import read_fields

    fields = next(read_fields([chunks[0].file], stored.times[0]))
    if not len(fields.realization):
        return False
    ensemble = Ensemble(campaign.sea, campaign.config.waves, campaign.config.seed)
    again = ensemble.realize(int(fields.realization[0]), stored.times[:1]).eta[0]
    return bool(np.std(again - fields.eta[0]) < _ALIKE * np.std(again))
