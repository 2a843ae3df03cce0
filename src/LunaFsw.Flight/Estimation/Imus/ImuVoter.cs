using System.Runtime.CompilerServices;
using LunaFsw.Flight.Estimation.Ekf;
using LunaFsw.Flight.Estimation.Inertial;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Estimation.Imus;

/// <summary>
/// Makes one reading of two IMUs. While both are healthy it is their weighted mean, which drifts less than either. When one falls
/// silent or is outvoted, the other stands in, and the estimate is set to what the survivor alone would have made of the last seconds.
/// </summary>
internal sealed class ImuVoter
{
    /// <summary>An IMU that was silent is averaged in again once it has been heard for this long, as each change costs a little.</summary>
    private const int RejoinMs = 200;

    private const int Nobody = -1;

    private readonly ImuChannel _first, _second;
    private readonly Strapdown _strapdown;
    private readonly EventQueue _events;
    private readonly double _secondShare;
    private readonly ImuOffset _offset = new();
    private readonly PairHistory _history;
    private readonly ThrusterWitness _thrusters = new();
    private readonly AltimeterWitness _altimeter;

    private InertialReading _mean, _gap;
    private int _blockMs;
    private int _bothHeardMs;
    private bool _isStill;
    private (Disagreement What, int HeardMs)? _dispute;

    /// <summary>The IMU that is left out for disagreeing, on clear evidence or not.</summary>
    private int _suspect;
    private bool _isOnTrial;

    public ImuVoter(Mission mission, ImuChannel[] imus, double secondShare, Strapdown strapdown, EventQueue events)
    {
        (_first, _second, _secondShare, _strapdown, _events) = (imus[0], imus[1], secondShare, strapdown, events);
        (_history, _altimeter) = (new(_offset), new(mission));
    }

    /// <summary>The IMU that gives the readings; null while both do.</summary>
    public int? Alone { get; private set; }

    /// <summary>The IMU that has been shown to be wrong.</summary>
    public int? Outvoted { get; private set; }

    /// <summary>They disagree, and neither witness has yet said clearly which is wrong.</summary>
    public bool IsUndecided => _suspect != Nobody && Outvoted is null;

    public Vec3 RestingGapMps2 => _offset.RestingGapMps2;

    public ImuOffset.Fit Offset => _offset.Fitted;

    /// <summary>Counts the times that the estimate has been moved from one IMU's to another's.</summary>
    public int Jumps { get; private set; }

    public void Restart()
    {
        (_suspect, Outvoted, _isOnTrial, _isStill) = (Nobody, null, false, true);
        _offset.Restart();
        Rejoin();
    }

    public void Resume(in ImuOffset.Fit offset, int? outvoted) =>
        (_offset.Fitted, Outvoted, _suspect, Alone) = (offset, outvoted, outvoted ?? Nobody, 1 - outvoted);

    /// <summary>What was heard at rest was never integrated, so none of it may be taken back.</summary>
    public void Depart()
    {
        (_mean, _gap, _blockMs, _isStill) = (default, default, 0, false);
        _history.Clear();
    }

    /// <param name="firstMs">The frames that the first IMU's sample covers, or 0 if it is not usable; and so for the second.</param>
    /// <returns>The frames that the reading covers, or 0 if there is none.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Vote(int firstMs, int secondMs, in ExpectedMotion expected, out InertialReading reading)
    {
        if (Alone is not null || firstMs != secondMs || firstMs == 0)
        {
            return VoteAlone(firstMs, secondMs, out reading);
        }

        ref readonly var first = ref _first.Reading;
        var gap = _second.Reading - first;
        var mean = first + gap * _secondShare;
        _thrusters.Add(first, gap, expected);
        _mean += mean * firstMs;
        _gap += gap * firstMs;
        (reading, _blockMs) = (mean, _blockMs + firstMs);
        return firstMs;
    }

    public void Observe(double rangeM)
    {
        if (_isOnTrial)
        {
            _altimeter.Observe(rangeM);
        }
    }

    public void DiscardRanges() => _altimeter.Discard();

    /// <summary>Every 10 ms.</summary>
    public void EndBlock(bool isStill, bool mayBeStruck, in Vibration vibration)
    {
        (_isStill, _isOnTrial) = (isStill, _isOnTrial && !isStill && !_altimeter.IsHopeless);
        if (Alone is null && _blockMs > 0)
        {
            _dispute = _dispute is var (what, heardMs) ? (what, heardMs + _blockMs) : null;
            CloseBlock();
            _dispute ??= _history.Judge(vibration, mayBeStruck) is { } found ? (found, 0) : null;
            if (_dispute is { HeardMs: >= ThrusterWitness.HearingMs } heard)
            {
                Try(heard.What);
            }
        }
        else if (_isOnTrial && _altimeter.Testify(1 - _suspect, isVouchedFor: Outvoted is not null) is { } culprit)
        {
            Conclude(culprit);
        }
    }

    private int VoteAlone(int firstMs, int secondMs, out InertialReading reading)
    {
        reading = default;
        _bothHeardMs = firstMs > 0 && secondMs > 0 ? Math.Min(_bothHeardMs + 1, RejoinMs) : 0;
        if (_isOnTrial && _bothHeardMs > 0)
        {
            _altimeter.Advance(0, StandIn(0), firstMs * ImuModel.SampleS);
            _altimeter.Advance(1, StandIn(1), secondMs * ImuModel.SampleS);
        }

        // A pose that has missed samples proves nothing.
        _isOnTrial &= _bothHeardMs > 0;
        var chosen = _suspect != Nobody ? 1 - _suspect : firstMs == secondMs ? Alone ?? 0 : firstMs > secondMs ? 0 : 1;
        var spanMs = chosen == 0 ? firstMs : secondMs;
        if (spanMs == 0)
        {
            return 0;
        }

        if (Alone is null)
        {
            CloseBlock();
            if (_dispute is null)
            {
                _history.TrustAllButTheEnd();
            }

            Rewind(chosen, _history.SecondLessFirst());
        }

        (Alone, reading) = (chosen, StandIn(chosen));
        if (_suspect == Nobody && _bothHeardMs >= (_offset.IsKnown ? RejoinMs : 1) && (_isStill || _offset.IsKnown))
        {
            Rejoin();
        }

        return spanMs;
    }

    /// <summary>What the mean of the two would read, by one.</summary>
    private InertialReading StandIn(int imu)
    {
        ref readonly var reading = ref (imu == 0 ? _first : _second).Reading;
        return reading + _offset.At(reading) * (_secondShare - imu);
    }

    private void Rejoin()
    {
        (Alone, _dispute, _mean, _gap, _blockMs, _bothHeardMs) = (null, null, default, default, 0, 0);
        _history.Clear();
        _thrusters.Clear();
    }

    private void CloseBlock()
    {
        if (_blockMs > 0)
        {
            var block = new PairSums(_blockMs * ImuModel.SampleS, _mean * ImuModel.SampleS, _gap * ImuModel.SampleS);
            _history.Add(block, _strapdown.BodyToSite, _isStill);
            (_mean, _gap, _blockMs) = (default, default, 0);
        }
    }

    private void Rewind(int survivor, in StateVector secondLessFirst)
    {
        if (!_isStill)
        {
            StateVector shift = default;
            shift.Add(secondLessFirst, survivor - _secondShare);
            _strapdown.Correct(shift);
            Jumps++;
        }
    }

    private void Try(Disagreement what)
    {
        _events.Raise(what.IsOfGyros ? EventKind.GyrosDisagree : EventKind.AccelerometersDisagree, value: what.Gap.Length);
        (_suspect, var isClear) = _thrusters.Testify(what);
        var secondLessFirst = _history.SecondLessFirst();
        _altimeter.Open(_strapdown, secondLessFirst, _secondShare);
        Rewind(1 - _suspect, secondLessFirst);
        (Alone, _isOnTrial) = (1 - _suspect, !_isStill);
        if (isClear)
        {
            Outvote(_suspect, ImuWitness.ThrusterModel);
        }
    }

    /// <summary>The altimeter has the last word.</summary>
    private void Conclude(int culprit)
    {
        if (culprit != _suspect)
        {
            _strapdown.Become(_altimeter.PoseBy(1 - culprit));
            Jumps++;
        }

        (_suspect, Alone, _isOnTrial) = (culprit, 1 - culprit, false);
        if (culprit != Outvoted)
        {
            Outvote(culprit, ImuWitness.Altimeter);
        }
    }

    private void Outvote(int imu, ImuWitness witness)
    {
        Outvoted = imu;
        _events.Raise(EventKind.ImuOutvoted, imu, (int)witness);
    }
}
