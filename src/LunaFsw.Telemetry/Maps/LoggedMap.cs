using LunaFsw.Flight;
using LunaFsw.Maths;
using LunaFsw.Telemetry.Log;
using LunaFsw.Telemetry.Mcap;
using LunaFsw.Telemetry.Replays;

namespace LunaFsw.Telemetry.Maps;

/// <summary>Gathers the map in a pass through a log that may read other things too.</summary>
internal sealed class LoggedMap(LogReader log)
{
    private List<Vec3>? _pointsM;

    /// <summary>Null if the log holds none: the vehicle has no scanner, or <see cref="RebuiltPayload"/> must make it.</summary>
    public IPointCloud? Cloud => _pointsM is null ? null : new PointList(_pointsM);

    /// <returns>Whether the message was a part of the map.</returns>
    public bool Take(in McapMessage message)
    {
        if (log.DecodeMap(message) is not { } part)
        {
            return false;
        }

        (_pointsM ??= []).AddRange(part);
        return true;
    }
}
