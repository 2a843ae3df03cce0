using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Plant.Dynamics;
using LunaFsw.Plant.Emulators;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;
using static LunaFsw.Tests.Plant.Bench;
using static LunaFsw.Tests.Plant.Flaws.TappedWorld;

namespace LunaFsw.Tests.Plant.Flaws;

public sealed class SensorFlawTests
{
    private const double G = Units.StandardGravityMps2;

    private static readonly string[] Engine = ["main", "isolation"];

    [Fact]
    public void One_edge_rings_at_the_mode_and_decays_by_its_damping_and_sums_to_nothing()
    {
        var struck = Adrift(Built("ringing = { accel_rms_g = 1, gyro_rms_dps = 2, modes_hz = [125, 125] }")).Run(3000, "isolation");
        double[] forces = [.. struck.Sensed.Select(sensed => sensed.SpecificForceMps2.X)];

        Assert.Equal(30, Array.FindIndex(forces, force => force != 0));
        Assert.Equal(-Math.Exp(-0.02 * Math.PI), forces[34] / forces[30], 1e-3);
        Assert.Equal(Math.Exp(-0.02 * Math.Tau * 10), forces[110] / forces[30], 0.005);
        Assert.Equal((0, 0, Vec3.Zero), (Math.Round(forces.Sum(), 5), forces[^1], struck.State.VelocityMps));
    }

    [Fact]
    public void Edges_at_the_usual_rate_ring_every_axis_of_each_imu_as_stated()
    {
        var built = Built("ringing = { accel_rms_g = 2, gyro_rms_dps = 3.5 }");
        var (shaken, random, lines) = (Adrift(Feeble(built)), new Random(1), 0u);
        for (var ms = 0; ms < 60_000; ms++)
        {
            shaken.Run(1, lines ^= random.NextDouble() < StructuralModes.UsualEdgesPerS / 1000 ? 1u << random.Next(9) : 0);
        }

        Assert.NotEqual(shaken.SensedBy(0)[^1], shaken.SensedBy(1)[^1]);
        Assert.All(Enumerable.Range(0, 6), i =>
        {
            Assert.Equal(2, Rms(shaken.SensedBy(i / 3).Select(sensed => sensed.SpecificForceMps2[i % 3])) / G, 0.2);
            Assert.Equal(3.5, Rms(shaken.SensedBy(i / 3).Select(sensed => sensed.RateRadps[i % 3])) * Units.DegPerRad, 0.35);
        });
    }

    /// <summary>If this fails, the controller works the valves at another rate: measure it, and set the plant's usual rate.</summary>
    [Fact]
    public void The_valve_edges_of_the_example_sortie_ring_its_imus_as_stated()
    {
        var mission = MissionReader.Load(Examples.PathOf("as-built-sortie.toml"));
        var built = mission.Vehicle.AsBuilt;
        var ringing = new AsBuilt { Ringing = built.Ringing, ValveDelayFactor = built.ValveDelayFactor };
        var shaken = Adrift(Feeble(Noiseless with { AsBuilt = ringing }));

        // One flight makes from 32 to 56 edges a second, so several are heard in turn.
        for (ulong seed = 1; seed <= 4; seed++)
        {
            using var sortie = new Sortie(mission, Planner.Plan(mission), new(seed, Disperse: true));
            do
            {
                sortie.RunFrame();
                shaken.Run(sortie.Computer.Mode == FlightMode.Flying ? 1 : 0, sortie.World.ValveLines);
            }
            while (sortie.Advance());

            Assert.Equal(Outcome.Landed, sortie.Referee.Summarise().Outcome);
        }

        Assert.All([0, 1], imu =>
        {
            Assert.Equal(1.5, Rms(shaken.SensedBy(imu).Select(sensed => sensed.SpecificForceMps2.Length)) / Math.Sqrt(3) / G, 0.3);
            Assert.Equal(2.25, Rms(shaken.SensedBy(imu).Select(sensed => sensed.RateRadps.Length)) / Math.Sqrt(3) * Units.DegPerRad, 0.45);
        });
    }

    [Theory]
    [InlineData(100)]
    [InlineData(10)]
    public void A_flight_s_burning_warms_the_imu_and_moves_its_biases(double leftPercent)
    {
        var flown = Adrift(Built($"imu_warming = {{ rise_c = 10, left_percent = {leftPercent} }}")).Run(1000);
        var (cold, warm) = (flown.Sensed[^1], flown.Run(66_220, Engine).Run(40_000).Sensed[^1]);

        Assert.Equal((25, Vec3.Zero), (cold.TemperatureC, cold.RateRadps));
        Assert.Equal(35, warm.TemperatureC, 0.01);
        Assert.All([0, 1, 2], axis =>
        {
            Assert.Equal(0.05 * leftPercent / 100, Math.Abs(warm.RateRadps[axis]) * Units.DegPerRad, 1e-4);
            Assert.Equal(1.5 * leftPercent / 100, Math.Abs(warm.SpecificForceMps2[axis]) / G * 1000, 3e-3);
        });
    }

    [Fact]
    public void An_imu_on_a_lever_arm_feels_the_turn_and_its_change()
    {
        var built = Built("imu_mounting = { offset_m = 0.07 }");
        var (declaredM, spin) = (new Vec3(0.1, 0, 0.05), new Vec3(0.3, -0.2, 2));
        var centred = Adrift(Noiseless, spin).Run(100, "acs5");
        var placed = Adrift(built with { Imu = built.Imu with { PositionM = declaredM } }, spin).Run(100, "acs5");
        var (armM, before, rate) = (declaredM + placed.World.Draw.Flaws.Imus[0].OffsetM, centred.Sensed[^2], centred.Sensed[^1].RateRadps);
        var spinUp = (rate - before.RateRadps) * 1000;

        Assert.Equal(0.07, (armM - declaredM).Length, 1e-12);
        AssertNear(
            spinUp.Cross(armM) + rate.Cross(rate.Cross(armM)),
            placed.Sensed[^1].SpecificForceMps2 - centred.Sensed[^1].SpecificForceMps2,
            1e-3);
    }

    [Fact]
    public void A_skewed_imu_turns_what_it_feels_by_its_skew()
    {
        var spun = Adrift(Built("imu_mounting = { skew_deg = 0.75 }"), Vec3.UnitZ).Run(1);
        var skewRad = spun.World.Draw.Flaws.Imus[0].SkewRad;

        Assert.Equal(0.75, skewRad.Length * Units.DegPerRad, 1e-12);
        AssertNear(Vec3.UnitZ - skewRad.Cross(Vec3.UnitZ), spun.Sensed[0].RateRadps, 1e-4);
    }

    [Fact]
    public void Each_gyro_axis_answers_to_acceleration()
    {
        var built = Built("imu_mounting = { gyro_dps_per_g = 0.1 }");
        ImuAxes[] upright = [ImuAxes.Aligned, new(Vec3.UnitY, Vec3.UnitZ, Vec3.UnitX), new(Vec3.UnitZ, Vec3.UnitX, Vec3.UnitY)];
        Vec3[] responses =
        [
            .. upright.Select(axes => new TappedWorld(built with { Imu = built.Imu with { Axes = axes } }).Run(1).Sensed[0].RateRadps
                * (Units.DegPerRad * G / MoonMps2)),
        ];

        Assert.All([0, 1, 2], axis => Assert.Equal(0.1, Math.Sqrt(responses.Sum(response => response[axis] * response[axis])), 1e-9));
    }

    [Fact]
    public void A_declared_delay_makes_the_imu_late()
    {
        var prompt = Adrift(Noiseless).Run(30, "acs5").Sensed;
        var late = Adrift(Noiseless with { Imu = Noiseless.Imu with { DelayMs = 3.25 } }).Run(30, "acs5").Sensed;

        AssertNear(prompt[17].SpecificForceMps2 * 0.75 + prompt[16].SpecificForceMps2 * 0.25, late[20].SpecificForceMps2, 1e-12);
    }

    [Theory]
    [InlineData("", 0, 0)]
    [InlineData("altimeter_delay_ms = 35", 0, 35)]
    [InlineData("altimeter_delay_ms = 70", 0, 70)]
    [InlineData("altimeter_delay_ms = 35", 8, 43)]
    public void A_late_altimeter_tells_of_an_earlier_height(string flaw, double declaredMs, double lateMs)
    {
        var built = Built(flaw);
        var rising = new TappedWorld(built with { Altimeter = built.Altimeter with { DelayMs = declaredMs } }, Weightless);

        Assert.Equal(10.2 + 0.5 - lateMs / 1000, rising.Release(new(0, 0, 10), Vec3.UnitZ).Run(500).RangesM[^1]!.Value, 1e-9);
        Assert.Equal(50, rising.RangesM.Count);
    }

    [Fact]
    public void The_altimeter_looks_from_its_mount_along_its_own_beam()
    {
        var built = Built("altimeter_mounting = { offset_m = 0.1, skew_deg = 2 }");
        var declared = built.Altimeter with { PositionM = new(0, 0, 0.3), Direction = new(0.6, 0, -0.8) };
        var (askew, slanted) = (Hung(built), Hung(Noiseless with { Altimeter = declared }));
        var offsetM = askew.World.Draw.Flaws.AltimeterOffsetM;

        Assert.Equal(0.1, offsetM.Length, 1e-12);
        Assert.Equal((10.2 + offsetM.Z) / Math.Cos(2 * Units.RadPerDeg), askew.RangesM[0]!.Value, 1e-9);
        Assert.Equal(10.5 / 0.8, slanted.RangesM[0]!.Value, 1e-9);

        static TappedWorld Hung(Vehicle vehicle) => new TappedWorld(vehicle, Weightless).Release(new(0, 0, 10)).Run(10);
    }

    [Theory]
    [InlineData(1.5, 0.5, 0.25, 4)]
    [InlineData(3, 0.5, 0.125, 2.5)]
    [InlineData(4, 1, 0, 1)]
    [InlineData(1.5, 0, 0, 1)]
    public void Dust_shortens_hides_and_blurs_low_ranges_over_a_firing_engine(double rangeM, double level, double share, double noiseGain)
    {
        var cloud = new DustCloud(heightM: 4, spoiltShare: 0.5, periodMs: 10, seed: 1);
        var echoes = Enumerable.Range(0, 20_000).Select(_ => cloud.Veil(rangeM, level)).ToArray();

        Assert.Equal(share, echoes.Average(echo => echo.RangeM < rangeM ? 1 : 0), 0.01);
        Assert.Equal(share, echoes.Average(echo => double.IsInfinity(echo.RangeM) ? 1 : 0), 0.01);
        Assert.Equal(noiseGain, echoes[^1].NoiseGain, 1e-6);
    }

    [Fact]
    public void Dust_comes_with_the_engine_and_is_left_below()
    {
        var rangesM = new TappedWorld(Built("dust = { height_m = 4 }")).Run(1000).Run(4000, Engine).RangesM;

        Assert.Single(rangesM[..100].Distinct());
        Assert.InRange(rangesM[120..220].Count(rangeM => rangeM is null), 12, 38);
        Assert.All(rangesM[350..], rangeM => Assert.InRange(rangeM!.Value, 4, 20));
    }

    [Theory]
    [InlineData(null, true, true)]
    [InlineData("imu1", true, false)]
    [InlineData("imu2", false, true)]
    public void A_fault_strikes_the_imu_that_it_names_or_every_one(string? target, bool first, bool second)
    {
        Assert.All([FaultKind.ImuDropout, FaultKind.ImuStuck, FaultKind.ImuSaturated, FaultKind.GyroOffset], kind =>
        {
            var (sound, faulty) = (Stood(), Stood(new Fault(kind, AtS: -3.99, Target: target, Value: 4)));
            Assert.Equal([first, second], Enumerable.Range(0, 2).Select(imu => sound.SensedBy(imu)[^1] != faulty.SensedBy(imu)[^1]));
        });

        static TappedWorld Stood(params Fault[] faults) => new TappedWorld(Drone with { Imu2 = Drone.Imu }, faults: faults).Run(20);
    }

    /// <summary>With two IMUs, and thrusters so weak that they feel nothing but the ringing.</summary>
    private static Vehicle Feeble(Vehicle vehicle) =>
        vehicle with { Imu2 = vehicle.Imu, Thrusters = [.. vehicle.Thrusters.Select(thruster => thruster with { ThrustN = 1e-6 })] };

    private static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));
}
