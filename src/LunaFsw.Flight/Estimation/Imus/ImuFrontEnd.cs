using System.Runtime.CompilerServices;
using LunaFsw.Flight.Estimation.Inertial;
using LunaFsw.Missions;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Estimation.Imus;

/// <summary>The vehicle's one or two IMUs, as one.</summary>
internal sealed class ImuFrontEnd
{
    private readonly ImuChannel[] _imus;
    private readonly ImuChannel _first, _last;
    private readonly double _secondShare;
    private readonly double[] _delaysS;

    public ImuFrontEnd(Mission mission, ImuModel model, Strapdown strapdown, EventQueue events)
    {
        var specs = mission.Vehicle.Imus;
        (_imus, _delaysS) = ([.. specs.Select(spec => new ImuChannel(spec))], [.. specs.Select(spec => spec.DelayMs / 1000)]);
        (_first, _last, _secondShare) = (_imus[0], _imus[^1], model.SecondShare);
        Voter = _imus.Length > 1 ? new(mission, _imus, _secondShare, strapdown, events) : null;
    }

    /// <summary>Null with one IMU.</summary>
    public ImuVoter? Voter { get; }

    /// <summary>The IMU that gives the readings; null while two do.</summary>
    public int? Alone => Voter is null ? 0 : Voter.Alone;

    /// <summary>The higher of those in use.</summary>
    public Vibration Vibration { get; private set; }

    /// <summary>How old a reading is, as the vehicle file declares it.</summary>
    public double DelayS { get; private set; }

    public double WarmedC => Mean(_first.WarmedC, _last.WarmedC);

    public ImuStanding Standing => new(
        StandingOf(0), _imus.Length > 1 ? StandingOf(1) : default, Voter?.IsUndecided ?? false, Voter?.RestingGapMps2.Length ?? 0);

    public void Restart()
    {
        foreach (var imu in _imus)
        {
            imu.Restart();
        }

        SetMoving(false);
        Voter?.Restart();
    }

    public void SetMoving(bool isMoving)
    {
        foreach (var imu in _imus)
        {
            imu.SetMoving(isMoving);
        }
    }

    /// <param name="longestClipMs">For so long, a clipped acceleration is used.</param>
    /// <returns>The frames that the reading covers, or 0 if there is none.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Take(
        in ImuSample first, in ImuSample second, int elapsedMs, int longestClipMs, in ExpectedMotion expected, out InertialReading reading)
    {
        var firstMs = _first.Take(first, elapsedMs, longestClipMs) ? first.SpanMs : 0;
        if (Voter is null)
        {
            reading = new(_first.Reading.Rate, _first.Reading.Force);
            return firstMs;
        }

        return Voter.Vote(firstMs, _last.Take(second, elapsedMs, longestClipMs) ? second.SpanMs : 0, expected, out reading);
    }

    /// <summary>The size of the clipped accelerations in the last reading.</summary>
    public double ClippedMps2(in ImuSample first, in ImuSample second) => Mean(Clipped(first), Clipped(second));

    /// <summary>Every 10 ms.</summary>
    public void EndBlock(bool isStill, bool mayBeStruck)
    {
        foreach (var imu in _imus)
        {
            imu.EndBlock();
        }

        var (first, second) = (_imus[Alone ?? 0].Vibration, _imus[Alone ?? 1].Vibration);
        Vibration = new(Math.Max(first.ForceMps2, second.ForceMps2), Math.Max(first.RateRadps, second.RateRadps));
        Voter?.EndBlock(isStill, mayBeStruck, Vibration);
        DelayS = Mean(_delaysS[0], _delaysS[^1]);
    }

    private static double Clipped(in ImuSample sample) => sample.Status == ImuStatus.Saturated ? sample.SpecificForceMps2.Length : 0;

    private double Mean(double first, double second) =>
        Alone switch { 0 => first, 1 => second, _ => first + (second - first) * _secondShare };

    private ImuHealth StandingOf(int imu) => new(_imus[imu].SilentMs, Voter?.Outvoted == imu, _imus[imu].ClippedSamples);
}
