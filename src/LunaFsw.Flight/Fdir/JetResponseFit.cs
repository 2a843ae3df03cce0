using LunaFsw.Maths;

namespace LunaFsw.Flight.Fdir;

/// <summary>
/// Fits the turn that each thruster really gives, by recursive least squares on the body rate: a starting rate, a steady
/// stray torque, and each thruster's turn times the seconds that it has fired. The three axes share one covariance.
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
    private readonly int _terms;
    private readonly Vec3[] _fitted;
    private readonly double[] _covariance;
    private readonly double[] _regressors;
    private readonly double[] _gains;
    private double _squaredResiduals;
    private double _residuals;

    /// <param name="turnsRadps2">By thruster, as the file has them.</param>
    /// <param name="priorRadps2">How wrong each may be, one sigma.</param>
    /// <param name="noiseVariance">The least that a measurement has.</param>
    public JetResponseFit(Vec3[] turnsRadps2, double priorRadps2, double noiseVariance)
    {
        (_terms, _noiseVariance) = (turnsRadps2.Length + 2, noiseVariance);
        (_fitted, _regressors, _gains) = ([.. turnsRadps2, default, default], new double[_terms], new double[_terms]);
        _covariance = new double[_terms * _terms];
        for (var term = 0; term < _terms; term++)
        {
            _covariance[term * _terms + term] = priorRadps2 * priorRadps2 / noiseVariance;
        }

        ForgetRate();
    }

    /// <summary>Of one measurement on one axis, in (rad/s)².</summary>
    public double ResidualVariance => _squaredResiduals / (3 * Math.Max(1, _residuals));

    public Vec3 TurnRadps2(int thruster) => _fitted[thruster];

    /// <summary>Its variance, over that of a measurement.</summary>
    public double Dilution(int thruster) => _covariance[thruster * _terms + thruster];

    /// <summary>Something else, such as the ground, may have changed the rate.</summary>
    public void ForgetRate() => _covariance[^1] = Math.Max(_covariance[^1], UnknownRate);

    /// <param name="firedS">By thruster, since the fit began.</param>
    public void Add(ReadOnlySpan<double> firedS, double timeS, Vec3 rateRadps)
    {
        for (var thruster = 0; thruster < firedS.Length; thruster++)
        {
            var scatterS = PulseScatter * (firedS[thruster] - _regressors[thruster]);
            _covariance[^1] += _fitted[thruster].LengthSquared * scatterS * scatterS / _noiseVariance;
        }

        firedS.CopyTo(_regressors);
        (_regressors[^2], _regressors[^1]) = (timeS, 1);
        _covariance[^1] += RateWalk;
        var (innovation, spread) = (rateRadps, 1.0);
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
    }
}
