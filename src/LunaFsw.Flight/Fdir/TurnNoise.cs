using LunaFsw.Flight.Vehicles;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Flight.Fdir;

/// <summary>
/// Measures the turn that a healthy vehicle leaves unexplained. Its quick part, such as ringing, sums to little and raises a
/// CUSUM's threshold. Its slow part, such as slosh, sums without end and is taken off each period's evidence.
/// </summary>
internal sealed class TurnNoise
{
    /// <summary>About the time that a proof takes.</summary>
    private const double SlowS = 0.05;

    /// <summary>Far longer than a proof, in control periods, so that a fault is found before it counts as noise.</summary>
    private const int Memory = 500;

    /// <summary>The quick part sums to its error at each end of any run of periods. This many sigma never comes by chance.</summary>
    private const double RippleSigmas = 8;

    /// <summary>The test's own margin is half of the fault's size, so one sigma is enough on top.</summary>
    private const double WanderSigmas = 1;

    /// <summary>Of a jet's turn: the least that each part reads, and what it reads until it has been measured.</summary>
    private const double LeastShare = 0.01, FirstShare = 0.1;

    /// <summary>Of a jet's turn. More would hide a cold jet that is stuck.</summary>
    private const double MostWanderShare = 0.08;

    private readonly NoiseMeter[] _ripple;
    private readonly NoiseMeter[] _wander;
    private readonly double _mostWanderRadps2;
    private Vec3 _slowRadps2;

    public TurnNoise(Vehicle vehicle)
    {
        var jetRadps2 = ThrusterEffect.MeanJetRadps2(vehicle);
        _ripple = [.. Enumerable.Repeat(new NoiseMeter(LeastShare * jetRadps2, Memory, FirstShare * jetRadps2), 3)];
        (_wander, _mostWanderRadps2) = ([.. _ripple], MostWanderShare * jetRadps2);
    }

    public void Note(in Vec3 residualRadps, double spanS)
    {
        var quickRadps2 = residualRadps / spanS - _slowRadps2;
        _slowRadps2 += quickRadps2 * (spanS / SlowS);
        for (var axis = 0; axis < 3; axis++)
        {
            _ripple[axis].Add(quickRadps2[axis]);
            _wander[axis].Add(_slowRadps2[axis]);
        }
    }

    public double RippleRadps(Vec3 axis) => RippleSigmas * Along(_ripple, axis) * Periods.ControlS;

    public double WanderRadps2(Vec3 axis) => Math.Min(WanderSigmas * Along(_wander, axis), _mostWanderRadps2);

    private static double Along(NoiseMeter[] meters, Vec3 axis) =>
        Math.Sqrt(axis.Times(axis).Dot(new(meters[0].Variance, meters[1].Variance, meters[2].Variance)));
}
