using LunaFsw.Flight.Planning.Arcs.Cones;
using LunaFsw.Maths;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Planning.Arcs;

/// <summary>
/// Searches the flight time for the least-propellant arc, one bounded slice of work at each <see cref="Step"/>.
/// Each trial is fenced in round the best path so far, which lets the crossing of the rim settle as the time does.
/// </summary>
internal sealed class ArcOptimiser
{
    /// <summary>About a second each on a flight into a pit.</summary>
    public const int FlightSteps = 30;

    /// <summary>A solve takes 10 to 20.</summary>
    public const int MostIterations = 40;

    private const int MostTrials = 20;
    private const int MostStretches = 6;
    private const int StepsBuiltPerSlice = 10;

    /// <summary>The time is stretched by this until some arc is feasible.</summary>
    private const double Stretch = 1.3;

    /// <summary>Shares of the time. The cost is so flat that the last is worth a few parts in a thousand.</summary>
    private const double FirstStride = 0.1, LastStride = 0.02;

    private readonly ArcProgram _program;
    private readonly ConeSolver _solver;
    private readonly Arc _trial;
    private readonly Vec3[] _pathM;
    private ICorridor _corridor = null!;
    private ArcRequest _request;
    private int _trials;
    private int _built;
    private double _timeS;
    private double _stride;
    private bool _hasTurned;

    public ArcOptimiser(int steps = FlightSteps)
    {
        (_program, _trial, Best, _pathM) = (new(steps), new(steps), new(steps), new Vec3[steps + 1]);
        _solver = new(_program.Program, ArcProgram.Band);
    }

    public bool IsWorking { get; private set; }

    /// <summary><see cref="Best"/> has passed its check. It may be taken before the search has ended.</summary>
    public bool HasArc { get; private set; }

    public Arc Best { get; }

    /// <summary>Of the last trial that gave no arc.</summary>
    public ArcFailure Failure { get; private set; }

    public void Begin(in ArcRequest request, ICorridor corridor)
    {
        (_request, _corridor) = (request, corridor);
        (IsWorking, HasArc, Failure, _trials, _stride, _hasTurned) = (true, false, ArcFailure.TooLate, 0, -FirstStride, false);
        corridor.Sketch(request, _pathM);
        Try(LikelyTimeS(request));
    }

    public void Stop() => IsWorking = false;

    public void Step()
    {
        if (_built < _trial.Steps)
        {
            Build();
        }
        else if (_solver.Step() is not SolveStatus.Working and var status)
        {
            Judge(status);
        }
    }

    /// <summary>For the ground, where no frame is waiting.</summary>
    public void Finish()
    {
        while (IsWorking)
        {
            Step();
        }
    }

    /// <summary>A stop, and then a hop with burns of a finite length; or the speed limits' time, if that is longer.</summary>
    public static double LikelyTimeS(in ArcRequest request)
    {
        var spanM = request.GoalM - request.StartM;
        var spareMps2 = Math.Max(request.FullMps2 * request.MostShare.Late - request.GravityMps2, request.GravityMps2 / 20);
        var hopS = Math.Sqrt(2 * spanM.Length * (1 / request.GravityMps2 + 1 / spareMps2)) * 1.2;
        var limitedS = Math.Max(
            spanM.Horizontal.Length / request.LevelSpeedMps ?? 0,
            Math.Abs(spanM.Z) / (spanM.Z > 0 ? request.ClimbSpeedMps : request.DescentSpeedMps) ?? 0);
        var awayMps = request.StartMps.Length - request.StartMps.Dot(spanM.Normalized());
        return Math.Max(hopS, 1.1 * limitedS + hopS / 3) + awayMps / (2 * spareMps2) + 1;
    }

    private void Try(double timeS)
    {
        IsWorking &= _trials++ < MostTrials;
        (_timeS, _built) = (timeS, 0);
    }

    private void Build()
    {
        if (_built == 0)
        {
            _program.Begin(_request, _timeS);
        }

        var stepS = _timeS / _trial.Steps;
        var bulgeM = Math.Max(_request.FullMps2 - _request.GravityMps2, _request.GravityMps2) * stepS * stepS / 6;
        for (var last = Math.Min(_built + StepsBuiltPerSlice, _trial.Steps); _built < last; _built++)
        {
            _program.AddStep(_built, _corridor.Around(_pathM[_built], _pathM[_built + 1], bulgeM));
        }

        if (_built == _trial.Steps)
        {
            _solver.Begin(MostIterations);
        }
    }

    private void Judge(SolveStatus status)
    {
        var failure = status == SolveStatus.Infeasible ? ArcFailure.Infeasible : ArcFailure.NotConverged;
        if (status == SolveStatus.Optimal)
        {
            _program.Read(_solver, _trial);
            failure = ArcCheck.Of(_trial, _request, _corridor);
        }

        Failure = failure == ArcFailure.None ? Failure : failure;
        if (failure == ArcFailure.None && (!HasArc || _trial.DeltaVMps < Best.DeltaVMps))
        {
            Accept();
        }
        else if (!HasArc)
        {
            IsWorking &= _trials < MostStretches;
            Try(_timeS * Stretch);
        }
        else
        {
            // Both ways have been tried at this stride, or the search has just walked past the least.
            (_stride, _hasTurned) = (_hasTurned ? _stride / -2 : -_stride, !_hasTurned);
            IsWorking &= Math.Abs(_stride) >= LastStride;
            Try(Best.TimeS * (1 + _stride));
        }
    }

    private void Accept()
    {
        // The first arc is solved again in its own fences, so that their gain is not credited to a change of time.
        var isFirst = !HasArc;
        _hasTurned |= !isFirst && _timeS != Best.TimeS;
        _trial.CopyTo(Best);
        HasArc = true;
        for (var node = 0; node < _pathM.Length; node++)
        {
            _pathM[node] = Best.NodeM(node);
        }

        Try(isFirst ? _timeS : _timeS * (1 + _stride));
    }
}
