using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Plant;
using LunaFsw.Plant.Chance;
using LunaFsw.Signals;
using static LunaFsw.Tests.Plant.Bench;

namespace LunaFsw.Tests.Plant;

public sealed class DispersionTests
{
    /// <summary>What is left of a normal distribution's sigma when it is cut off at three.</summary>
    private const double CutSigma = 0.98658;

    private const double SpinRadps = 5;

    private static readonly VehicleDraw[] Draws =
        [.. Enumerable.Range(1, 2000).Select(seed => VehicleDraw.For(Drone, (ulong)seed, disperse: true))];

    /// <summary>For each key, in its own unit: what was drawn, and an experiment that finds the first of those values.</summary>
    private static readonly Dictionary<string, (Func<VehicleDraw, double[]> Drawn, Func<Bench, double> Measured)> Keys = new()
    {
        [nameof(Dispersions.WetMassPercent)] = (d => [d.DryMassError * 100], b => Percent(b.State.MassKg - 3, 12)),
        [nameof(Dispersions.InertiaPercent)] = (
            d => Axes(d.InertiaError * 100),
            b => Percent(0.4 * 0.1 / Pulse(b, "acs1", "acs2").RateRadps.X, 0.1625)),
        [nameof(Dispersions.IspPercent)] = (
            d => [d.IspError * 100],
            b => Percent(50 * 0.1 / (15 - Pulse(b, "main").MassKg) / 9.81, 150)),
        [nameof(Dispersions.MainThrustPercent)] = (
            d => [d.Thrusters[0].ThrustError * 100],
            b => Percent(Pulse(b, "main").VelocityMps.Length * 15 / 0.1, 50)),
        [nameof(Dispersions.AcsThrustPercent)] = (
            d => [.. d.Thrusters.Skip(1).Select(thruster => thruster.ThrustError * 100)],
            b => Percent(Pulse(b, "acs1").VelocityMps.Length * 15 / 0.1, 2)),
        [nameof(Dispersions.ThrustMisalignmentDeg)] = (
            d => [.. d.Thrusters.SelectMany(thruster => Axes(thruster.MisalignmentRad * Units.DegPerRad))],
            b => -Pulse(b, "main").RateRadps.X * 0.1625 / (50 * 0.1 * 0.15) * Units.DegPerRad),
        [nameof(Dispersions.CentreOfMassMm)] = (
            d => Axes(d.CentreOfMassM * 1000),
            b => Pulse(b, "main").RateRadps.Y * 0.1625 / (50 * 0.1) * 1000),
        [nameof(Dispersions.ValveDelayMs)] = (
            d => [.. d.Valves.SelectMany(valve => new[] { valve.ExtraOpenDelayMs, valve.ExtraCloseDelayMs })],
            b => 100 - Pulse(b, "main").VelocityMps.Length * 15 / 50 * 1000 + b.World.Draw.Valves[0].ExtraCloseDelayMs),
        [nameof(Dispersions.GyroBiasDps)] = (
            d => Axes(d.GyroBiasRadps * Units.DegPerRad),
            b => Coasting(b, 0).RateRadps.X * Units.DegPerRad),
        [nameof(Dispersions.GyroScalePercent)] = (
            d => Axes(d.GyroScaleError * 100),
            b => Percent(Coasting(b, SpinRadps).RateRadps.X, SpinRadps)),
        [nameof(Dispersions.AccelBiasMg)] = (
            d => Axes(d.AccelBiasMps2 / 9.81e-3),
            b => Coasting(b, 0).SpecificForceMps2.X / 9.81e-3),
        [nameof(Dispersions.AccelScalePercent)] = (
            d => [.. Axes(d.AccelScaleError * 100).Reverse()],
            b => Percent(b.StartImu().ReleaseHigh().Open("isolation", "main").Run(200).NextImu().SpecificForceMps2.Z
                * b.State.MassKg, 50)),
        [nameof(Dispersions.PadSlopeDeg)] = (
            d => [d.PadSlopeRad.X * Units.DegPerRad, d.PadSlopeRad.Y * Units.DegPerRad],
            b => Math.Atan2(-b.State.BodyToSite.AxisZ.X, b.State.BodyToSite.AxisZ.Z) * Units.DegPerRad),
    };

    /// <summary>From the record itself, so that a new key fails here until it has an experiment.</summary>
    public static TheoryData<string> EveryKey => [.. typeof(Dispersions).GetProperties().Select(key => key.Name)];

    [Theory]
    [MemberData(nameof(EveryKey))]
    public void A_dispersion_has_the_files_sigma_and_is_cut_off_at_three(string key)
    {
        var sigma = (double)typeof(Dispersions).GetProperty(key)!.GetValue(Drone.Dispersions)!;
        var drawn = Draws.Select(Keys[key].Drawn).ToArray();
        for (var part = 0; part < drawn[0].Length; part++)
        {
            double[] sigmas = [.. drawn.Select(values => values[part] / sigma)];
            Assert.Equal(0, sigmas.Average(), 0.09);
            Assert.Equal(CutSigma, sigmas.Rms(), 0.06);
            Assert.InRange(sigmas.Max(Math.Abs), 2.7, 3 + 1e-9);
        }
    }

    [Theory]
    [MemberData(nameof(EveryKey))]
    public void What_is_drawn_can_be_measured_on_the_vehicle(string key)
    {
        // Large enough to stand well above a count of the IMU, small enough to keep every effect linear.
        var sigma = key switch { nameof(Dispersions.AccelBiasMg) => 20, nameof(Dispersions.AccelScalePercent) => 5, _ => 1.0 };
        var only = new Dispersions();
        typeof(Dispersions).GetProperty(key)!.SetValue(only, sigma);
        var vehicle = Noiseless with { Dispersions = only };

        var trials = Enumerable.Range(1, 5).Select(seed =>
        {
            using var bench = new Bench(vehicle, Weightless, draw: VehicleDraw.For(vehicle, (ulong)seed, true));
            return (Drawn: Keys[key].Drawn(bench.World.Draw)[0] / sigma, Measured: Keys[key].Measured(bench) / sigma);
        }).ToArray();

        Assert.True(trials.Select(trial => trial.Drawn).Rms() > 0.3, "The draws are too small to show anything.");
        Assert.All(trials, trial => Assert.Equal(trial.Drawn, trial.Measured, 0.04));
    }

    [Fact]
    public void No_two_draws_go_together()
    {
        var drawn = Draws.Select(draw => Keys.Values.SelectMany(key => key.Drawn(draw).Take(2)).ToArray()).ToArray();
        var columns = drawn[0].Select((_, part) => drawn.Select(values => values[part]).ToArray()).ToArray();
        var correlations = columns.SelectMany((a, i) =>
            columns.Take(i).Select(b => a.Zip(b, (x, y) => x * y).Average() / (a.Rms() * b.Rms())));
        Assert.InRange(correlations.Max(Math.Abs), 0, 0.1);
    }

    [Fact]
    public void Undispersed_the_vehicle_is_as_its_file_says() =>
        Assert.All(Keys.Values.SelectMany(key => key.Drawn(VehicleDraw.For(Drone, 7, false))), value => Assert.Equal(0, value));

    [Theory]
    [InlineData(0.5, 0.617075)]
    [InlineData(1, 0.317311)]
    [InlineData(2, 0.045500)]
    [InlineData(3, 0.002700)]
    [InlineData(3.8, 0.000145)]
    public void Noise_is_normal_out_into_its_tails(double sigmas, double shareBeyond)
    {
        const int count = 1_000_000;
        var random = new RandomStream(1, "test");
        var beyond = Enumerable.Range(0, count).Count(_ => Math.Abs(random.Normal()) > sigmas);
        Assert.Equal(shareBeyond * count, beyond, 4 * Math.Sqrt(count * shareBeyond * (1 - shareBeyond)));
    }

    private static double[] Axes(Vec3 vector) => [vector.X, vector.Y, vector.Z];

    private static double Percent(double found, double nominal) => (found / nominal - 1) * 100;

    /// <summary>After a command that keeps nominal valves open for 0.1 s.</summary>
    private static BodyState Pulse(Bench bench, params string[] thrusters) =>
        bench.ReleaseHigh().Open("isolation").Run(50).Open(["isolation", .. thrusters]).Run(102).CloseAll().Run(200).State;

    private static ImuSample Coasting(Bench bench, double rollRadps) =>
        bench.StartImu().ReleaseHigh(Vec3.UnitX * rollRadps).NextImu();
}
