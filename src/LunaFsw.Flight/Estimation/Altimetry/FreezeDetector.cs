using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Flight.Estimation.Altimetry;

/// <summary>
/// Tells a frozen altimeter from a quiet one, which repeats one centimetre value for as long as it keeps still. A range is
/// frozen if it stays the same while the vehicle rises or sinks, or if the sensor has shown at rest that it is noisy.
/// </summary>
internal sealed class FreezeDetector(AltimeterSpec spec)
{
    /// <summary>A noisy sensor repeats itself this often by chance less than once in 10¹⁰.</summary>
    public const int MostRepeats = 40;

    /// <summary>A noisy sensor changes its count in this share of its frames, which takes 9 mm of noise; 5 mm gives a half.</summary>
    private const double NoisyShare = 0.7;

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
    private long _changes;
    private long _frames;

    public long Repeats { get; private set; }

    private bool IsNoisy => _changes >= LeastChanges && _changes >= NoisyShare * _frames;

    public void Restart() => (_changes, _frames, Repeats, _isFrozen) = (0, 0, 0, false);

    /// <param name="upM">The height of the ground that this range gives, by the estimated pose.</param>
    /// <returns>Whether the range is frozen.</returns>
    public bool Add(double rangeM, double upM, bool isStill)
    {
        if (rangeM != _rangeM)
        {
            (_changes, _frames) = isStill && !_isFrozen ? (_changes + 1, _frames + Repeats + 1) : (_changes, _frames);
            (_rangeM, _upAtFirstRepeatM, Repeats) = (rangeM, upM, 0);
            return _isFrozen = false;
        }

        Repeats++;
        var hasMoved = !isStill && Math.Abs(upM - _upAtFirstRepeatM) > NoticedM
            && (Repeats >= NoisyFrames || spec.NoiseAtM(rangeM) < RangeWindow.CountM);
        _upAtFirstRepeatM = Repeats % NoticedFrames == 0 ? upM : _upAtFirstRepeatM;
        return _isFrozen |= hasMoved || (IsNoisy && Repeats > MostRepeats);
    }
}
