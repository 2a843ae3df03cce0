using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Flight.Estimation.Altimetry;

/// <summary>
/// Tells a frozen altimeter from a quiet one, which repeats one centimetre value for as long as it keeps still. A range is
/// frozen if it stays the same while the vehicle rises or sinks, or for far longer than the sensor's noise at rest would let it.
/// </summary>
internal sealed class FreezeDetector(AltimeterSpec spec)
{
    /// <summary>
    /// A sensor that changes its count in a share s of its frames repeats itself this many times over s² by chance less than
    /// once in 10¹⁰. A very noisy one is given as long as one whose share is 0.7.
    /// </summary>
    private const double RepeatScale = 20, LeastRepeats = 40;

    /// <summary>The share is of about so many recent frames, since it falls as a quiet sensor drifts away from a rounding edge.</summary>
    private const int MemoryFrames = 400;

    /// <summary>Fewer changes than this say nothing of the noise.</summary>
    private const int LeastChanges = 20;

    /// <summary>Noise can hide a move for a frame or two, but not for this many.</summary>
    private const int NoisyFrames = 8;

    // Even a noiseless sensor must notice a move of this much in so many frames, which is faster than the estimate drifts.
    private const double NoticedM = 0.1;
    private const int NoticedFrames = 100;

    private double _rangeM;
    private double _upAtFirstRepeatM;
    private bool _isFrozen;

    // At rest, up to the last change: the present run of repeats is on trial, and is no evidence.
    private double _changes;
    private double _frames;

    public long Repeats { get; private set; }

    public double MostRepeats => _changes < LeastChanges
        ? double.PositiveInfinity
        : Math.Max(LeastRepeats, Math.Round(RepeatScale * _frames * _frames / (_changes * _changes)));

    public void Restart() => (_changes, _frames, Repeats, _isFrozen) = (0, 0, 0, false);

    /// <param name="upM">The height of the ground that this range gives, by the estimated pose.</param>
    /// <returns>Whether the range is frozen.</returns>
    public bool Add(double rangeM, double upM, bool isStill)
    {
        if (rangeM != _rangeM)
        {
            (_changes, _frames) = isStill && !_isFrozen ? (_changes + 1, _frames + Repeats + 1) : (_changes, _frames);
            (_changes, _frames) = _frames > MemoryFrames ? (_changes * MemoryFrames / _frames, MemoryFrames) : (_changes, _frames);
            (_rangeM, _upAtFirstRepeatM, Repeats) = (rangeM, upM, 0);
            return _isFrozen = false;
        }

        Repeats++;
        var hasMoved = !isStill && Math.Abs(upM - _upAtFirstRepeatM) > NoticedM
            && (Repeats >= NoisyFrames || spec.NoiseAtM(rangeM) < RangeWindow.CountM);
        _upAtFirstRepeatM = Repeats % NoticedFrames == 0 ? upM : _upAtFirstRepeatM;
        return _isFrozen |= hasMoved || Repeats > MostRepeats;
    }
}
