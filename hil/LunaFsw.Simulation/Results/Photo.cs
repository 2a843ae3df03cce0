using LunaFsw.Plant.Pictures;
using LunaFsw.Telemetry.Pictures;

namespace LunaFsw.Simulation.Results;

/// <param name="LitShare">Of the exposure, for which the LED's line was high.</param>
/// <param name="Picture">Rendered when first asked for.</param>
internal sealed record Photo(PictureNote Note, double LitShare, Lazy<GreyPicture> Picture);
