"""Whether this machine can run the campaign's simulator."""

from rolltail.config.openfoam import find_openfoam
from rolltail.config.response import command_model
from rolltail.response.openfoam.installation import check_case_path
from rolltail.store.campaign import Campaign


def check_simulator(campaign: Campaign) -> str:
    """Name the simulator that was found, or raise a RolltailError."""
    response = campaign.config.response
    if response.model == "command":
        return command_model(response).program()
    if response.model == "openfoam":
        check_case_path(campaign.files.folder)
        return f"OpenFOAM {find_openfoam(response.openfoam).version}"
    return "the built-in roll equation"
