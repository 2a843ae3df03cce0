using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Plant;

namespace LunaFsw.Campaigns.Runs;

/// <summary>The draws that a campaign records, in the units of the vehicle file's dispersions.</summary>
internal static class DrawnDispersions
{
    public static IReadOnlyList<(string Name, Func<VehicleDraw, int, double> Value)> All { get; } =
    [
        ("dry_mass_percent", (draw, _) => draw.DryMassError * 100),
        ("isp_percent", (draw, _) => draw.IspError * 100),
        ("main_thrust_percent", (draw, main) => draw.Thrusters[main].ThrustError * 100),
        ("main_open_delay_ms", (draw, main) => draw.Valves[main].ExtraOpenDelayMs),
        ("main_close_delay_ms", (draw, main) => draw.Valves[main].ExtraCloseDelayMs),
        .. Axes("main_misalignment", "deg", (draw, main) => draw.Thrusters[main].MisalignmentRad * Units.DegPerRad),
        .. Axes("centre_of_mass", "mm", (draw, _) => draw.CentreOfMassM * 1000),
        .. Axes("inertia", "percent", (draw, _) => draw.InertiaError * 100),
        .. Axes("gyro_bias", "dps", (draw, _) => draw.GyroBiasRadps * Units.DegPerRad),
        .. Axes("gyro_scale", "percent", (draw, _) => draw.GyroScaleError * 100),
        .. Axes("accel_bias", "mg", (draw, _) => draw.AccelBiasMps2 * (1000 / Units.StandardGravityMps2)),
        .. Axes("accel_scale", "percent", (draw, _) => draw.AccelScaleError * 100),
        ("pad_slope_east_deg", (draw, _) => draw.PadSlopeRad.X * Units.DegPerRad),
        ("pad_slope_north_deg", (draw, _) => draw.PadSlopeRad.Y * Units.DegPerRad),
    ];

    public static double[] Of(VehicleDraw draw, Vehicle vehicle)
    {
        var main = vehicle.Thrusters.TakeWhile(thruster => thruster.Name != Vehicle.MainName).Count();
        return [.. All.Select(dispersion => Math.Round(dispersion.Value(draw, main), 6))];
    }

    private static (string, Func<VehicleDraw, int, double>)[] Axes(string name, string unit, Func<VehicleDraw, int, Vec3> vector) =>
    [
        ($"{name}_x_{unit}", (draw, main) => vector(draw, main).X),
        ($"{name}_y_{unit}", (draw, main) => vector(draw, main).Y),
        ($"{name}_z_{unit}", (draw, main) => vector(draw, main).Z),
    ];
}
