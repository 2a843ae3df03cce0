using System.Numerics;
using LunaFsw.Maths;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Fdir;

/// <summary>
/// Fits the turn that each thruster really gives, by recursive least squares on the body rate: a starting rate, a steady
/// stray torque, each thruster's turn times the seconds that it has fired, and what it still owes if it is late. The three
/// axes share one covariance.
/// </summary>
internal sealed class JetResponseFit
{
    // The covariance is in units of one measurement's variance, which the residuals reveal.
    private const double UnknownRate = 1e8;

    /// <summary>What no term explains, such as slosh, walks the rate by this much from one measurement to the next.</summary>
    private const double RateWalk = 0.05;

    /// <summary>No two pulses of a thruster are alike, least of all a short and a long one.</summary>
    private const double PulseScatter = 0.05;

    private readonly double _noiseVariance;
    private readonly double _priorVariance;
    private readonly int _terms;
    private readonly Vec3[] _fitted;
    private readonly double[] _covariance;
    private readonly double[] _regressors;
    private readonly double[] _gains;
    private Vec3 _rateRadps;
    private double _squaredResiduals;
    private double _residuals;
    private double _logSpreads;

    /// <param name="turnsRadps2">By thruster, as the file has them.</param>
    /// <param name="priorRadps2">How wrong each may be, one sigma.</param>
    /// <param name="scattersS">By thruster: how much sooner or later than the model it may answer, one sigma.</param>
    /// <param name="noiseVariance">The least that a measurement has.</param>
    public JetResponseFit(Vec3[] turnsRadps2, double priorRadps2, double[] scattersS, double noiseVariance)
    {
        (_terms, _noiseVariance, _priorVariance) = (2 * turnsRadps2.Length + 2, noiseVariance, priorRadps2 * priorRadps2);
        (_fitted, _regressors, _gains) = ([.. turnsRadps2, .. new Vec3[turnsRadps2.Length + 2]], new double[_terms], new double[_terms]);
        _covariance = new double[_terms * _terms];
        for (var term = 0; term < _terms; term++)
        {
            var sigma = priorRadps2 * (term - scattersS.Length is >= 0 and var late && late < scattersS.Length ? scattersS[late] : 1);
            _covariance[term * _terms + term] = sigma * sigma / noiseVariance;
        }

        ForgetRate();
    }

    /// <summary>The negative log-likelihood of the measurements so far, but for a constant.</summary>
    public double Misfit { get; private set; }

    /// <summary>Of one measurement on one axis, over the least that it can be.</summary>
    private double VarianceShare => Math.Max(1, _squaredResiduals / (3 * Math.Max(1, _residuals) * _noiseVariance));

    public Vec3 TurnRadps2(int thruster) => _fitted[thruster];

    public double SigmaRadps2(int thruster) => Math.Sqrt(_covariance[thruster * _terms + thruster] * VarianceShare * _noiseVariance);

    /// <summary>Something else, such as the ground, may have changed the rate.</summary>
    public void ForgetRate() => _covariance[^1] = Math.Max(_covariance[^1], UnknownRate);

    /// <summary>Forgets what it has found of these thrusters, and of the stray torque.</summary>
    public void Forget(ValveSet thrusters)
    {
        ForgetRate();
        Loosen(_terms - 2, _priorVariance);
        for (var left = thrusters.Bits; left != 0; left &= left - 1)
        {
            Loosen(BitOperations.TrailingZeroCount(left), _priorVariance);
        }
    }

    /// <summary>A thruster's turn may have changed by this variance, as it does when it warms. What it has given so far stands.</summary>
    public void Loosen(int thruster, double variance)
    {
        var (share, givenS, rate) = (variance / _noiseVariance, _regressors[thruster], _terms - 1);
        _covariance[thruster * _terms + thruster] += share;
        _covariance[thruster * _terms + rate] -= share * givenS;
        _covariance[rate * _terms + thruster] -= share * givenS;
        _covariance[^1] += share * givenS * givenS;
    }

    /// <param name="firedS">By thruster, in this control period.</param>
    /// <param name="turnedRadps">In that period too.</param>
    /// <param name="ringingRadps">One sigma of the rate, on top of the least.</param>
    public void Add(ReadOnlySpan<double> firedS, in Vec3 turnedRadps, double ringingRadps)
    {
        for (var thruster = 0; thruster < firedS.Length; thruster++)
        {
            var scatterS = PulseScatter * firedS[thruster];
            _covariance[^1] += _fitted[thruster].LengthSquared * scatterS * scatterS / _noiseVariance;
            _regressors[thruster] += firedS[thruster];
            _regressors[firedS.Length + thruster] = firedS[thruster] / Periods.ControlS;
        }

        (_regressors[^2], _regressors[^1], _rateRadps) = (_regressors[^2] + Periods.ControlS, 1, _rateRadps + turnedRadps);
        _covariance[^1] += RateWalk;
        var (innovation, spread) = (_rateRadps, 1 + ringingRadps * ringingRadps / _noiseVariance);
        for (var row = 0; row < _terms; row++)
        {
            _gains[row] = 0;
            for (var column = 0; column < _terms; column++)
            {
                _gains[row] += _covariance[row * _terms + column] * _regressors[column];
            }

            innovation -= _fitted[row] * _regressors[row];
            spread += _gains[row] * _regressors[row];
        }

        for (var row = 0; row < _terms; row++)
        {
            _fitted[row] += innovation * (_gains[row] / spread);
            for (var column = 0; column < _terms; column++)
            {
                _covariance[row * _terms + column] -= _gains[row] * _gains[column] / spread;
            }
        }

        _squaredResiduals += innovation.LengthSquared / spread;
        _residuals += spread < UnknownRate / 2 ? 1 : 0;
        _logSpreads += Portable.Log(spread);
        Misfit = 1.5 * (_logSpreads + _residuals * Portable.Log(VarianceShare)) + _squaredResiduals / (2 * VarianceShare * _noiseVariance);
    }
}
