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

    /// <summary>From the least to the greatest of some tens of frames, noise spans this many sigma once in 10⁴ windows.</summary>
    private const double ScatterSigmas = 8;

    /// <summary>Ground steeper than this, about 27°, is a wall or a boulder and no place to measure from.</summary>
    private const double SteepestSlope = 0.5;

    /// <summary>With noise of a count or more, this many equal frames come by chance less than once in 10⁴.</summary>
    private const int FrozenRepeats = 8;

    /// <summary>Even a noiseless sensor must notice when the vehicle has moved by this much.</summary>
    private const double NoticedM = 3 * CountM;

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
        var steady = _highestM - _lowestM <= ScatterSigmas * (noiseM + CountM / 2) + SteepestSlope * sweptM;

        // Rounding is not divided by the count of frames: without noise, it is the same in all of them.
        return steady && !_frozen
            ? new(Echo.Steady, _sumUpM / _echoes, noiseM * noiseM / _echoes + CountM * CountM / 12, beamM)
            : new(Echo.Nonsense);
    }

    private void WatchForFreeze(double rangeM, double upM)
    {
        if (rangeM != _repeatedRangeM)
        {
            (_repeatedRangeM, _upAtFirstRepeatM, _repeats) = (rangeM, upM, 0);
            return;
        }

        _repeats = Math.Min(_repeats + 1, FrozenRepeats);
        var noiseM = _spec.NoiseAtM(rangeM);
        _frozen |= (_repeats == FrozenRepeats && noiseM >= CountM)
            || Math.Abs(upM - _upAtFirstRepeatM) > NoticedM + ScatterSigmas * noiseM;
    }
}
