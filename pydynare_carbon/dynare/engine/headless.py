"""Stand-ins for the Octave functions that need a screen or a person."""

from pathlib import Path

_DRAWING = """
annotation area axes axis bar bar3 barh box caxis cla clabel clf close colorbar colormap contour
contour3 contourf datetick drawnow errorbar exportgraphics fill fill3 figure fplot gca gcf grid
hgsave histogram hold image imagesc legend line linkaxes loglog mesh meshc movegui nexttile orient
patch pause pcolor pie plot plot3 plotyy print quiver rectangle refresh saveas savefig scatter
scatter3 semilogx semilogy set sgtitle shading stairs stem subplot subtitle suptitle surf surfc text
tiledlayout title uicontrol uimenu view waitbar xlabel xline xtickangle xtickformat xticklabels
xticks ylabel yline ytickangle ytickformat yticklabels yticks yyaxis zlabel zoom clc
dyn_saveas
"""
_LIMITS = "xlim ylim zlim clim"
_ASKING = "input keyboard kbhit menu yes_or_no ginput uigetfile"

_BODIES = {
    _DRAWING: "varargout = num2cell(zeros(1, nargout));",
    _LIMITS: "varargout = repmat({[0, 1]}, 1, nargout);",
    _ASKING: "error('%s() waits for a person, and nobody is there. Remove it.', mfilename());",
    "get": "varargout = {pdc_property(varargin{end})};",
    # Dynare asks this often, and its own version searches the path each time.
    "isoctave": "varargout = {true};",
    "findobj findall": "varargout = {[]};",
}


def write(folder: Path) -> None:
    """Write the stand-ins, one function file each."""
    folder.mkdir()
    for names, body in _BODIES.items():
        for name in names.split():
            (folder / f"{name}.m").write_text(
                f"function varargout = {name}(varargin)\n{body}\nend\n"
            )
