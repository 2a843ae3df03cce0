using LunaFsw.Missions;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Tests.Survival;

/// <summary>A short flight after a short alignment, for tests that fly many.</summary>
internal static class Hop
{
    public static Mission Mission { get; } = MissionReader.Parse(new MissionSources("hop.toml", """
        name = "Hop"
        vehicle = "lunadrone"
        site = { gravity_mps2 = 1.62 }
        waypoints = [{ east_m = 0, north_m = 0, up_m = 4 }, { east_m = 3, north_m = 2, up_m = 0, land = true }]
        """, VehicleReader.BuiltInName, VehicleReader.BuiltInText)).With(imu => imu with { AlignS = 5 });

    /// <summary>The same hop by another vehicle.</summary>
    public static Mission Of(Vehicle vehicle) =>
        (Mission with { Vehicle = vehicle with { Imu2 = vehicle.Imu2 is { } second ? second with { AlignS = 5 } : null } })
        .With(imu => imu with { AlignS = 5 });

    public static Mission With(this Mission mission, Func<ImuSpec, ImuSpec> change) =>
        mission with { Vehicle = mission.Vehicle with { Imu = change(mission.Vehicle.Imu) } };
}
