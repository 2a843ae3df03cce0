using LunaFsw.Flight.Estimation.Ekf;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Estimation.Altimetry;

/// <summary>Turns each range into a height of the ground, and sums a filter step's worth into one measurement.</summary>
internal sealed class RangeWindow(Vehicle vehicle, BeamHistory beams)
{
    /// <summary>The TF03 counts in centimetres.</summary>
    public const double CountM = 0.01;

    /// <summary>63°: ground that rises frame by frame is followed up to this slope.</summary>
    public const double SteepestSlope = 2;

    /// <summary>Fewer cannot show scatter.</summary>
    private const int LeastFrames = 3;

    /// <summary>A frame's nine bytes take most of a millisecond on the wire.</summary>
    private const double LatencyS = 0.001;

    /// <summary>How much later than declared a range may be, one sigma: the filters of some sensors hold several frames.</summary>
    private const double DelaySigmaS = 0.05;

    /// <summary>What the history of the beam can serve.</summary>
    private const double LeastDelayS = -0.02, MostDelayS = 0.3;

    // From the least to the greatest of a window's frames, noise seldom spans the first many sigma, and never the second.
    private const double UsualScatterSigmas = 5;
    private const double ScatterSigmas = 8;

    /// <summary>Stones, or a sensor noisier than its file, may add this much scatter. Garbage scatters by metres.</summary>
    private const double RoughM = 0.3;

    /// <summary>Uneven ground that is steeper than this, about 27°, is a wall or a boulder and no place to measure from.</summary>
    private const double RoughSlope = 0.5;

    private readonly AltimeterSpec _spec = vehicle.Altimeter;
    private readonly double _footZM = vehicle.Legs.FootZM;
    private readonly FreezeDetector _freeze = new(vehicle.Altimeter);
    private readonly DustScreen _dust = new();

    private int _echoes;
    private int _noReturns;
    private long _frozenRepeats;
    private double _sumUpM;
    private double _sumRiseMps;
    private double _lowestM;
    private double _highestM;
    private double _jumpM;
    private Vec3 _sumBeamM;
    private Vec3 _firstFootprintM;
    private Vec3 _lastFootprintM;

    /// <summary>How old a range is when it arrives, as declared and then as learnt.</summary>
    public double DelayS { get; private set; }

    public void Restart(ErrorStateEkf filter)
    {
        Take(isBlown: false);
        _freeze.Restart();
        beams.Clear();
        DelayS = LatencyS + _spec.DelayMs / 1000;
        filter.Inflate(State.AltimeterDelay, DelaySigmaS * DelaySigmaS);
    }

    public void Correct(in StateVector error)
    {
        DelayS = Math.Clamp(DelayS + error[State.AltimeterDelay], LeastDelayS, MostDelayS);
        beams.Shift(error.Block(State.Position));
    }

    public void AddNoReturn() => _noReturns++;

    /// <param name="poseAgeS">How far the estimated pose itself lags.</param>
    public void Add(double rangeM, long nowMs, double poseAgeS, bool isStill)
    {
        var (originM, beamM, riseMps) = beams.Trace(rangeM, nowMs, DelayS - poseAgeS);
        _jumpM = Math.Max(_jumpM, Math.Abs(originM.Z + beamM.Z - _lastFootprintM.Z));
        _lastFootprintM = originM + beamM;
        var upM = _lastFootprintM.Z - _footZM;
        if (_echoes++ == 0)
        {
            (_firstFootprintM, _lowestM, _highestM) = (_lastFootprintM, upM, upM);
        }

        _sumUpM += upM;
        _sumRiseMps += riseMps;
        _sumBeamM -= beamM;
        _dust.Add(rangeM, upM, _spec.NoiseAtM(rangeM));
        (_lowestM, _highestM) = (Math.Min(_lowestM, upM), Math.Max(_highestM, upM));
        _frozenRepeats = _freeze.Add(rangeM, upM, isStill) ? _freeze.Repeats : _frozenRepeats;
    }

    /// <param name="isBlown">The engine has fired lately.</param>
    public RangeMeasurement Take(bool isBlown)
    {
        var dust = _dust.Take(isBlown, _noReturns);
        var measurement = _echoes + _noReturns < LeastFrames ? new(Echo.Silent)
            : _echoes < LeastFrames || (_noReturns > _echoes && dust is null) ? new(Echo.NoReturn)
            : Summarise(dust);
        (measurement, _jumpM) = (measurement with { JumpM = _jumpM }, 0);
        (_echoes, _noReturns, _frozenRepeats, _sumUpM, _sumRiseMps, _sumBeamM) = (0, 0, 0, 0, 0, Vec3.Zero);
        return measurement;
    }

    private RangeMeasurement Summarise((double UpM, double SigmaM)? dust)
    {
        var (beamM, riseMps) = (_sumBeamM / _echoes, _sumRiseMps / _echoes);
        if (dust is var (upM, sigmaM) && _frozenRepeats == 0)
        {
            return new(Echo.Steady, upM, sigmaM * sigmaM, beamM) { RiseMps = riseMps, IsDusty = true };
        }

        var noiseM = _spec.NoiseAtM(beamM.Length);
        var sweptM = (_lastFootprintM - _firstFootprintM).Horizontal.Length;
        var mostScatterM = ScatterSigmas * noiseM + RoughM + (_jumpM < (_highestM - _lowestM) / 2 ? SteepestSlope : RoughSlope) * sweptM;
        var fit = new LimitCheck(ArmingQuantity.RepeatedFrames, _frozenRepeats, _freeze.MostRepeats, Holds: _frozenRepeats == 0)
            .And(LimitCheck.AtMost(ArmingQuantity.RangeScatterM, _highestM - _lowestM, mostScatterM));
        noiseM = Math.Max(noiseM, (_highestM - _lowestM) / UsualScatterSigmas);

        // Rounding is not divided by the count of frames: without noise, it is the same in all of them.
        return fit.Holds
            ? new(Echo.Steady, _sumUpM / _echoes, noiseM * noiseM / _echoes + CountM * CountM / 12, beamM) { RiseMps = riseMps }
            : new(Echo.Nonsense) { Misfit = fit };
    }
}
