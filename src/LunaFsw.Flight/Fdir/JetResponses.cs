using LunaFsw.Flight.Vehicles;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Fdir;

/// <summary>
/// Measures the turn that each thruster gives. Built valves are quicker or slower than their file, and a late pulse would be
/// laid at the next jet's door, so the fit is made for several response times, and any that fits about as well as the best counts.
/// </summary>
internal sealed class JetResponses
{
    /// <summary>So that a file with no lag still gets slower rivals.</summary>
    private const double LeastResponseMs = 10;

    /// <summary>A timing whose residual variance is within this factor of the best one's may be the true one.</summary>
    private const double PlausibleFactor = 2;

    private readonly Timing[] _timings;
    private readonly Vec3[] _turnsRadps2;
    private readonly double _leastVariance;
    private readonly double[] _meanFiredS;
    private Vec3 _sumRadps;
    private double _timeS;
    private int _samples;
    private bool _isSpoilt;

    /// <param name="priorRadps2">How far from its file's a thruster's turn may be, one sigma.</param>
    /// <param name="leastVariance">Of the mean rate over a control period.</param>
    public JetResponses(Vehicle vehicle, double priorRadps2, double leastVariance)
    {
        var responseMs = Math.Max(vehicle.Valves.OpenDelayMs + vehicle.ThrustLagMs, LeastResponseMs);
        _turnsRadps2 = [.. ThrusterEffect.AllOf(vehicle).Select(effect => effect.AngularAccelRadps2)];
        (_meanFiredS, _leastVariance) = (new double[_turnsRadps2.Length], leastVariance);
        _timings = [Of(followsModel: false, 0), Of(followsModel: true, 0), Of(true, responseMs), Of(true, 2.5 * responseMs)];

        Timing Of(bool followsModel, double lagMs) =>
            new(followsModel, 1 / (1 + lagMs), new(_turnsRadps2, priorRadps2, leastVariance), _turnsRadps2.Length);
    }

    /// <summary>How far a jet's fitted turn lies from any multiple of its file's, less a tolerance, in sigmas of the fit.</summary>
    /// <returns>By the best timing, and the least by any plausible one.</returns>
    public (double Best, double Least) SigmasAstray(int jet, double toleranceRadps2)
    {
        var bestVariance = double.MaxValue;
        foreach (var timing in _timings)
        {
            bestVariance = Math.Min(bestVariance, timing.Fit.ResidualVariance);
        }

        var (along, best, least) = (_turnsRadps2[jet].Normalized(), 0.0, double.MaxValue);
        foreach (var timing in _timings)
        {
            var (turnRadps2, variance) = (timing.Fit.TurnRadps2(jet), timing.Fit.ResidualVariance);
            var astrayRadps2 = (turnRadps2 - along * Math.Max(0, turnRadps2.Dot(along))).Length;
            var sigmas = (astrayRadps2 - toleranceRadps2) / Math.Sqrt(timing.Fit.Dilution(jet) * Math.Max(variance, _leastVariance));
            best = variance == bestVariance ? sigmas : best;
            least = variance <= PlausibleFactor * Math.Max(bestVariance, _leastVariance) ? Math.Min(least, sigmas) : least;
        }

        return (best, least);
    }

    /// <summary>Every frame.</summary>
    /// <param name="levels">Each thruster's share of full thrust, by the vehicle file's delays and lag.</param>
    /// <param name="rateRadps">Null if the gyro gave no sample.</param>
    public void Note(ValveSet commanded, ReadOnlySpan<double> levels, Vec3? rateRadps, int elapsedMs)
    {
        foreach (var timing in _timings)
        {
            for (var thruster = 0; thruster < levels.Length; thruster++)
            {
                var input = timing.FollowsModel ? levels[thruster] : commanded[thruster] ? 1 : 0;
                timing.Levels[thruster] += (input - timing.Levels[thruster]) * timing.ShareInFrame;
                timing.FiredS[thruster] += timing.Levels[thruster] * elapsedMs / 1000;
                timing.SumFiredS[thruster] += timing.FiredS[thruster];
            }
        }

        _sumRadps += rateRadps.GetValueOrDefault();
        (_timeS, _samples) = (_timeS + elapsedMs / 1000.0, _samples + 1);
        _isSpoilt |= rateRadps is null || elapsedMs > 1;
    }

    /// <summary>Fits the means of the frames since the last call.</summary>
    /// <param name="isClear">No foot can have touched the ground.</param>
    public void Fit(bool isClear)
    {
        foreach (var timing in _timings)
        {
            if (isClear && !_isSpoilt && _samples > 0)
            {
                for (var thruster = 0; thruster < _meanFiredS.Length; thruster++)
                {
                    _meanFiredS[thruster] = timing.SumFiredS[thruster] / _samples;
                }

                timing.Fit.Add(_meanFiredS, _timeS, _sumRadps / _samples);
            }
            else
            {
                timing.Fit.ForgetRate();
            }

            Array.Clear(timing.SumFiredS);
        }

        (_sumRadps, _samples, _isSpoilt) = (default, 0, false);
    }

    /// <summary>One guess at how thrust follows a command: at once, or as the file says and then through a further lag.</summary>
    private sealed record Timing(bool FollowsModel, double ShareInFrame, JetResponseFit Fit, int Thrusters)
    {
        public double[] Levels { get; } = new double[Thrusters];

        public double[] FiredS { get; } = new double[Thrusters];

        public double[] SumFiredS { get; } = new double[Thrusters];
    }
}
