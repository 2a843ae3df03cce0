using System.Runtime.CompilerServices;
using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation.Inertial;

/// <summary>Notices a blow to a vehicle that stands: 10 ms in which the IMU reads far from what it has read lately.</summary>
internal sealed class KnockDetector
{
    // Footsteps and fans stay under these. A blow of 0.1 N s to 15 kg is three times past the first.
    private const double KnockMps2 = 0.2, KnockRadps = 1 * Units.RadPerDeg;

    /// <summary>Of the spread that the blocks have shown lately, on top.</summary>
    private const double Sigmas = 6;

    /// <summary>In blocks. Over the first so many, nothing is judged.</summary>
    private const int Memory = 50;

    private InertialReading _sum;
    private int _samples;
    private InertialReading _usual;
    private double _rateVariance;
    private double _forceVariance;
    private int _blocks;

    public void Restart() => (_sum, _samples, _blocks) = (default, 0, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in InertialReading reading) => (_sum, _samples) = (_sum + reading, _samples + 1);

    /// <summary>Every 10 ms.</summary>
    /// <returns>The acceleration that was felt, if it was a knock.</returns>
    public double? EndBlock()
    {
        if (_samples == 0)
        {
            return null;
        }

        var off = _sum * (1.0 / _samples) - _usual;
        var isKnock = _blocks == Memory && (off.Force.Length > KnockMps2 + Sigmas * Math.Sqrt(_forceVariance)
            || off.Rate.Length > KnockRadps + Sigmas * Math.Sqrt(_rateVariance));
        (_sum, _samples, _blocks) = (default, 0, Math.Min(_blocks + 1, Memory));
        _usual += off * (1.0 / _blocks);
        _rateVariance = _blocks == 1 ? 0 : _rateVariance + (off.Rate.LengthSquared - _rateVariance) / _blocks;
        _forceVariance = _blocks == 1 ? 0 : _forceVariance + (off.Force.LengthSquared - _forceVariance) / _blocks;
        return isKnock ? off.Force.Length : null;
    }
}
