using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Plant.Flaws;

namespace LunaFsw.Campaigns.Runs;

/// <summary>The draws of <c>[as_built]</c> that a campaign records, in the units of its keys. Journals hold them by place.</summary>
internal static class DrawnFlaws
{
    private const double MgPerMps2 = 1000 / Units.StandardGravityMps2;

    private static readonly Vec3 OneGAlongZ = Vec3.UnitZ * Units.StandardGravityMps2;

    public static IReadOnlyList<(string Name, Func<FlawDraw, int, double> Value)> All { get; } =
    [
        .. OfThrusters("lag_ms", drawn => drawn.LagMs ?? 0),
        .. OfThrusters("cold_loss_percent", drawn => drawn.ColdLoss * 100),
        .. OfThrusters("warm_s", drawn => drawn.WarmS),
        .. OfThrusters("weak_pulse_percent", drawn => drawn.PulseLoss * 100),
        .. OfThrusters("wasteful_pulse_percent", drawn => drawn.PulseWaste * 100),
        .. OfThrusters("roughness_percent", drawn => drawn.Roughness * 100),
        ("jets_shared_feed_percent", (draw, main) => JetsMean(draw, main, drawn => drawn.FeedLoss * 100)),
        ("main_valve_delay_factor", (draw, main) => draw.ValveDelayFactors[main]),
        .. OfImu(0),
        .. OfImu(1),
        .. Axes("altimeter_offset", "m", "xyz", draw => draw.AltimeterOffsetM),
        .. Axes("altimeter_skew", "deg", "xy", draw => draw.AltimeterSkewRad * Units.DegPerRad),
        ("altimeter_delay_ms", (draw, _) => draw.AltimeterDelayMs),
        ("dust_height_m", (draw, _) => draw.DustHeightM),
        ("dust_spoilt_percent", (draw, _) => draw.DustSpoiltShare * 100),
        .. Axes("mass_offset", "mm", "xy", draw => draw.CentreOfMassM * 1000),
        ("mass_sink_mm", (draw, _) => draw.SinkM * 1000),
        .. Axes("inertia_product", "percent", "xyz", draw => draw.InertiaProducts * 100),
        .. Axes("engine_skew", "deg", "xy", draw => draw.EngineSkewRad * Units.DegPerRad),
        ("cushion_percent", (draw, _) => draw.CushionGain * 100),
        ("legs_hz", (draw, _) => draw.LegsHz ?? 0),
        ("legs_damping_percent", (draw, _) => draw.LegsDampingRatio * 100 ?? 0),
        .. Axes("knock", "ns", "xy", draw => draw.KnockNs),
        ("heading_error_deg", (draw, _) => draw.HeadingErrorRad * Units.DegPerRad),
    ];

    /// <returns>Null for a vehicle without flaws.</returns>
    public static double[]? Of(FlawDraw draw, Vehicle vehicle) =>
        vehicle.AsBuilt == AsBuilt.Ideal ? null : [.. All.Select(flaw => Math.Round(flaw.Value(draw, vehicle.MainIndex), 6) + 0.0)];

    private static (string, Func<FlawDraw, int, double>)[] OfThrusters(string name, Func<ThrusterFlaws, double> value) =>
    [
        ($"main_{name}", (draw, main) => value(draw.Thrusters[main])),
        ($"jets_{name}", (draw, main) => JetsMean(draw, main, value)),
    ];

    private static double JetsMean(FlawDraw draw, int main, Func<ThrusterFlaws, double> value) =>
        draw.Thrusters.Where((_, index) => index != main).Select(value).DefaultIfEmpty().Average();

    private static (string, Func<FlawDraw, int, double>)[] OfImu(int index)
    {
        var (imu, none) = (Vehicle.ImuName(index), new ImuFlaws());
        return
        [
            ($"{imu}_ringing_g", (draw, _) => Of(draw).RingingRmsMps2 / Units.StandardGravityMps2),
            ($"{imu}_ringing_dps", (draw, _) => Of(draw).RingingRmsRadps * Units.DegPerRad),
            ($"{imu}_rise_c", (draw, _) => Of(draw).RiseC),
            .. Axes($"{imu}_gyro_warming", "dps", "xyz", draw => Of(draw).GyroRadpsPerC * (Of(draw).RiseC * Units.DegPerRad)),
            .. Axes($"{imu}_accel_warming", "mg", "xyz", draw => Of(draw).AccelMps2PerC * (Of(draw).RiseC * MgPerMps2)),
            ($"{imu}_clock_percent", (draw, _) => Of(draw).ClockError * 100),
            ($"{imu}_filter_delay_ms", (draw, _) => Of(draw).FilterDelayMs),
            .. Axes($"{imu}_offset", "m", "xyz", draw => Of(draw).OffsetM),
            .. Axes($"{imu}_skew", "deg", "xyz", draw => Of(draw).SkewRad * Units.DegPerRad),
            .. Axes($"{imu}_gyro", "dps_per_g", "xyz", draw => Of(draw).GyroPerForce * OneGAlongZ * Units.DegPerRad),
        ];

        ImuFlaws Of(FlawDraw draw) => draw.Imus.ElementAtOrDefault(index) ?? none;
    }

    private static IEnumerable<(string, Func<FlawDraw, int, double>)> Axes(
        string name, string unit, string axes, Func<FlawDraw, Vec3> vector) =>
        axes.Select((letter, axis) => ($"{name}_{letter}_{unit}", (Func<FlawDraw, int, double>)((draw, _) => vector(draw)[axis])));
}
