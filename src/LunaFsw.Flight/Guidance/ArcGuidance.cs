using LunaFsw.Flight.Planning;
using LunaFsw.Flight.Planning.Arcs;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Guidance;

/// <summary>Keeps the next arc solved, from rest or from ahead on the arc being flown, and says when one may be taken.</summary>
internal sealed class ArcGuidance(Mission mission, EventQueue events)
{
    /// <summary>A search takes half of this. What it has by then is flown.</summary>
    public const double SolveS = 1;

    /// <summary>An arc solved from further away than this is solved again.</summary>
    private const double StaleM = 1;

    private readonly ArcTerms _terms = new(mission);
    private readonly ArcOptimiser _optimiser = new();
    private RouteLeg? _last;
    private Vec3 _startM;
    private long _dueUs;
    private long _trackedUs;

    /// <summary>An arc from rest is begun this early, so that the thrust has come by its start.</summary>
    private double _latencyS;

    public ArcTracker Tracker { get; } = new(mission.Site.GravityMps2);

    public bool IsFlying { get; private set; }

    /// <summary>An arc has been asked for, and has been neither taken nor given up.</summary>
    public bool IsPending => _last is not null;

    public bool IsSolving => _optimiser.IsWorking;

    /// <summary>The start of an arc solved from ahead has come.</summary>
    public bool IsDue => IsPending && events.NowUs >= _dueUs;

    /// <summary>The arc being flown has long enough to run for another to be solved from ahead on it.</summary>
    public bool HasTimeToAskAhead => Tracker.LeftS > 2 * SolveS;

    /// <summary>It has, and none has just been.</summary>
    public bool MayAskAhead => !IsPending && HasTimeToAskAhead && events.NowUs - _dueUs > SolveS * 1e6 / 2;

    /// <summary>Every frame, while it <see cref="IsSolving"/>.</summary>
    public void Solve()
    {
        _optimiser.Step();
        if (events.NowUs >= _dueUs)
        {
            _optimiser.Stop();
        }
    }

    /// <summary>Unless it is in hand already. A vehicle that will not keep still gets none, or it would wait for ever.</summary>
    public void PrepareFromRest(in RouteLeg last, in Kinematics now, in Capability capability, Vec3 sigmaM, double airborneS)
    {
        if (now.VelocityMps.Length > StaleM / SolveS)
        {
            Forget();
        }
        else if (_last != last || (now.PositionM - _startM).Length > StaleM)
        {
            Ask(new(now.PositionM, Vec3.Zero, Vec3.Zero), last, now, capability, sigmaM, airborneS);
        }
    }

    public void Ask(in ArcPoint start, in RouteLeg last, in Kinematics now, in Capability capability, Vec3 sigmaM, double airborneS)
    {
        (_last, _startM, _dueUs) = (last, start.PositionM, events.NowUs + (long)(SolveS * 1e6));
        _latencyS = now.EngineLatencyS;
        _terms.Begin(_optimiser, start, last, capability, now.Agility, sigmaM, airborneS);
    }

    /// <summary>Begins to fly the arc that was asked for, or says in an event why there is none.</summary>
    /// <param name="last">The leg that the arc ends on.</param>
    public bool TryTake(out RouteLeg last)
    {
        (last, _last) = (_last.GetValueOrDefault(), null);
        _optimiser.Stop();
        if (!_optimiser.HasArc)
        {
            events.Raise(EventKind.ArcRefused, (int)_optimiser.Failure);
            return false;
        }

        Tracker.Begin(_optimiser.Best, lateS: IsFlying ? (events.NowUs - _dueUs) / 1e6 : -_latencyS);
        (IsFlying, _trackedUs) = (true, events.NowUs);
        events.Raise(EventKind.ArcBegun, value: _optimiser.Best.TimeS);
        return true;
    }

    public void Forget()
    {
        _last = null;
        _optimiser.Stop();
    }

    /// <summary>Gives up the arc being flown.</summary>
    public void Leave() => IsFlying = false;

    /// <summary>Along the arc. A stop would be made on the line of the present velocity.</summary>
    public WayAhead WayAhead(in Kinematics now, in Capability capability)
    {
        var (direction, speedMps) = (now.VelocityMps.Normalized(), now.VelocityMps.Length);
        if (speedMps == 0)
        {
            return default;
        }

        var remainingM = speedMps * Tracker.LeftS;
        return new(now.PositionM, direction, Math.Min(now.StoppingM(capability), remainingM), remainingM)
        {
            Along = (Tracker.Arc, Tracker.TimeS),
        };
    }

    /// <summary>Brings the arc's clock up to now.</summary>
    /// <param name="isHeld">The vehicle has been kept from following, so the arc waits for it.</param>
    /// <returns>False once the arc has ended.</returns>
    public bool Advance(bool isHeld)
    {
        Tracker.Advance(isHeld ? 0 : (events.NowUs - _trackedUs) / 1e6);
        _trackedUs = events.NowUs;
        return IsFlying = Tracker.LeftS > 0;
    }
}
