using BenchmarkDotNet.Attributes;
using LunaFsw.Studies.Manoeuvres;
using LunaFsw.Studies.Sweeps;

namespace LunaFsw.Benchmarks.Ground;

/// <summary>
/// 100 thrusts by 100 speed limits, for 15 kg over 100 m. The thrusts start under the weight, so some points are infeasible.
/// </summary>
public class SweepBenchmarks
{
    internal const string Words = "--mass 15 --thrust 15:250:100 --max-speed 1:30:100";

    internal static Dictionary<string, Func<double, double, Manoeuvre>> Kinds { get; } = new()
    {
        [nameof(Ascent)] = (thrustN, speedMps) => new Ascent { MassKg = 15, HeightM = 100, ThrustN = thrustN, MaxSpeedMps = speedMps },
        [nameof(Descent)] = (thrustN, speedMps) => new Descent { MassKg = 15, HeightM = 100, ThrustN = thrustN, MaxSpeedMps = speedMps },
        [nameof(Translation)] = (thrustN, speedMps) =>
            new Translation { MassKg = 15, DistanceM = 100, LateralThrustN = thrustN, MaxSpeedMps = speedMps },
    };

    private readonly SweepAxis thrustsN = SweepAxis.Linear(15, 250, 100), speedsMps = SweepAxis.Linear(1, 30, 100);

    [Benchmark]
    public object Ascent() => Of(nameof(Ascent));

    [Benchmark]
    public object Descent() => Of(nameof(Descent));

    [Benchmark]
    public object Translation() => Of(nameof(Translation));

    internal SweepResult<ManoeuvreCost> Of(string kind) =>
        Sweep.Run(thrustsN, speedsMps, (thrustN, speedMps) => Kinds[kind](thrustN, speedMps).Solve(), cost => cost.PropellantKg);
}
