using LunaFsw.Flight.Navigation.Inertial;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Flight.Navigation.Altimetry;

/// <summary>Turns each range into a height of the ground, and sums a filter step's worth into one sighting.</summary>
internal sealed class RangeWindow(Vehicle vehicle, Strapdown strapdown)
{
    /// <summary>Fewer cannot show scatter.</summary>
    private const int LeastFrames = 3;

    /// <summary>The TF03 counts in centimetres.</summary>
    private const double CountM = 0.01;

    /// <summary>A frame's nine bytes take most of a millisecond on the wire.</summary>
    private const double LatencyS = 0.001;

    // From the least to the greatest of a window's frames, noise seldom spans the first many sigma, and never the second.
    private const double UsualScatterSigmas = 5;
    private const double ScatterSigmas = 8;

    /// <summary>Stones, or a sensor noisier than its file, may add this much scatter. Garbage scatters by metres.</summary>
    private const double RoughM = 0.3;

    /// <summary>Ground steeper than this, about 27°, is a wall or a boulder and no place to measure from.</summary>
    private const double SteepestSlope = 0.5;

    /// <summary>With noise of a count or more, this many equal frames come by chance less than once in 10⁴.</summary>
    private const int FrozenRepeats = 8;

    // Even a noiseless sensor must notice a move of this much in so many frames, which is faster than the estimate drifts.
    private const double NoticedM = 0.1;
    private const int NoticedFrames = 100;

    private readonly AltimeterSpec _spec = vehicle.Altimeter;
    private readonly double _footZM = vehicle.Legs.FootZM;

    private int _echoes;
    private int _noReturns;
    private bool _frozen;
    private double _sumUpM;
    private double _lowestM;
    private double _highestM;
    private Vec3 _sumBeamM;
    private Vec3 _firstFootprintM;
    private Vec3 _lastFootprintM;

    private double _repeatedRangeM;
    private double _upAtFirstRepeatM;
    private int _repeats;
    private bool _repeatIsFrozen;

    public void AddNoReturn() => _noReturns++;

    public void Add(double rangeM)
    {
        var (x, y, _) = strapdown.RateRadps * LatencyS;
        var beamM = strapdown.BodyToSite.Rotate(new(-y, x, 1)) * rangeM;
        _lastFootprintM = strapdown.PositionM - strapdown.VelocityMps * LatencyS - beamM;
        var upM = _lastFootprintM.Z - _footZM;
        if (_echoes++ == 0)
        {
            (_firstFootprintM, _lowestM, _highestM) = (_lastFootprintM, upM, upM);
        }

        _sumUpM += upM;
        _sumBeamM += beamM;
        (_lowestM, _highestM) = (Math.Min(_lowestM, upM), Math.Max(_highestM, upM));
        WatchForFreeze(rangeM, upM);
    }

    public Sighting Take()
    {
        var sighting = _echoes + _noReturns < LeastFrames ? new(Echo.Silent)
            : _echoes < LeastFrames || _noReturns > _echoes ? new(Echo.NoReturn)
            : Summarise();
        (_echoes, _noReturns, _frozen, _sumUpM, _sumBeamM) = (0, 0, false, 0, Vec3.Zero);
        return sighting;
    }

    private Sighting Summarise()
    {
        var beamM = _sumBeamM / _echoes;
        var noiseM = _spec.NoiseAtM(beamM.Length);
        var sweptM = (_lastFootprintM - _firstFootprintM).Horizontal.Length;
        var steady = _highestM - _lowestM <= ScatterSigmas * noiseM + RoughM + SteepestSlope * sweptM;
        noiseM = Math.Max(noiseM, (_highestM - _lowestM) / UsualScatterSigmas);

        // Rounding is not divided by the count of frames: without noise, it is the same in all of them.
        return steady && !_frozen
            ? new(Echo.Steady, _sumUpM / _echoes, noiseM * noiseM / _echoes + CountM * CountM / 12, beamM)
            : new(Echo.Nonsense);
    }

    private void WatchForFreeze(double rangeM, double upM)
    {
        if (rangeM != _repeatedRangeM)
        {
            (_repeatedRangeM, _upAtFirstRepeatM, _repeats, _repeatIsFrozen) = (rangeM, upM, 0, false);
            return;
        }

        var noiseM = _spec.NoiseAtM(rangeM);
        _repeats++;
        _repeatIsFrozen |= noiseM >= CountM ? _repeats == FrozenRepeats : Math.Abs(upM - _upAtFirstRepeatM) > NoticedM;
        _frozen |= _repeatIsFrozen;
        if (_repeats == NoticedFrames)
        {
            (_upAtFirstRepeatM, _repeats) = (upM, 0);
        }
    }
}
