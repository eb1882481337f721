"""Draw every view, solid, sketch and DXF of a design file as PNG, to look at: python -m tools.pictures FILE DIR"""

import io
import sys
from pathlib import Path

from core.base.results.views import Part, Scene, plots_of
from core.design import Design
from core.export.report.plot_image import plot_image
from core.export.report.scene_image import scene_image
from core.tools import TOOLS


def dxf_image(content: bytes) -> bytes:
    """A DXF file as ezdxf's own renderer shows it."""
    from ezdxf.addons.drawing import config, frontend, matplotlib, properties
    from ezdxf.filemanagement import read
    from matplotlib.figure import Figure

    document, figure, png = read(io.StringIO(content.decode())), Figure(), io.BytesIO()
    settings = config.Configuration(background_policy=config.BackgroundPolicy.WHITE)
    backend = matplotlib.MatplotlibBackend(figure.add_axes((0, 0, 1, 1)))
    frontend.Frontend(properties.RenderContext(document), backend, settings).draw_layout(document.modelspace())
    figure.savefig(png, format="png", dpi=1400 / max(figure.get_size_inches()))
    return png.getvalue()


def main(file: str, folder: str) -> None:
    """Write the pictures."""
    design = Design.load(file)
    Path(folder).mkdir(parents=True, exist_ok=True)
    for tool in design.tools:
        result = design.compute(tool)
        images = {"sketch": plot_image([TOOLS[tool].model(design.inputs(tool)).sketch()], axes_shown=False)}
        for view in result.views:
            picture = view.picture()
            images[view.key] = scene_image(picture) if isinstance(picture, Scene) else plot_image(plots_of(picture))
        images |= {f"solid-{solid.key}": scene_image(Scene([Part(solid.mesh)])) for solid in result.solids}
        images |= {d.name: dxf_image(d.build()) for d in result.documents if d.name.endswith(".dxf")}
        for name, png in images.items():
            (path := Path(folder, f"{tool}-{name}.png")).write_bytes(png)
            print(path)


if __name__ == "__main__":
    main(*sys.argv[1:])
