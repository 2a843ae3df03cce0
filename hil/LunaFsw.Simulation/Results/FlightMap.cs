using LunaFsw.Flight;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Plant.Survey;
using LunaFsw.Simulation.Surveying;
using LunaFsw.Telemetry.Maps;

namespace LunaFsw.Simulation.Results;

/// <summary>The vehicle's map, and what it says of the pit.</summary>
/// <param name="SpacingM">The size of the cubes, each of which gave at most one point.</param>
/// <param name="Survey">Null if the mission has no pit.</param>
internal sealed record FlightMap(IReadOnlyList<Vec3> PointsM, double SpacingM, PitSurvey? Survey) : IPointCloud
{
    /// <summary>Past any mission's coordinates. A point beyond it, or not a number, comes of a failed filter or a damaged log.</summary>
    private const double FarthestM = 1e6;

    /// <summary>Against the true rock. Null where that is not known.</summary>
    public MapScore? Score { get; init; }

    public int Count => PointsM.Count;

    /// <returns>Null without a cloud or a scanner.</returns>
    public static FlightMap? Of(IPointCloud? cloud, Mission mission)
    {
        if (cloud is null || mission.Vehicle.Scanner is not { } scanner)
        {
            return null;
        }

        Vec3[] pointsM = [.. cloud.PointsM().Where(pointM => pointM.Length < FarthestM)];
        return new(pointsM, scanner.VoxelM, mission.Site.Pit is { } pit ? Surveyor.Measure(pointsM, pit, scanner.VoxelM) : null);
    }

    public Vec3 PointM(int index) => PointsM[index];
}
