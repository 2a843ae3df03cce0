using LunaFsw.Avionics;
using LunaFsw.Avionics.Slow;
using LunaFsw.RigLink;

namespace LunaFsw.Onboard.Hosting;

/// <summary>A frame for each step of the rig: at each deadline in real time, and as fast as they come in lockstep.</summary>
/// <param name="steppedWorkers">The sensors' clock in lockstep; null in real time, where the workers have threads.</param>
internal sealed class RigPacer(RigClient rig, DeadlinePacer deadlines, SensorSuite sensors, SteppedWorkers? steppedWorkers) : IPacer
{
    private static readonly Ending Lost = new(EndingKind.Failed, "the rig was lost");

    public bool IsRealTime => steppedWorkers is null;

    public Ending? Ending =>
        rig.HasEnded ? new(rig.HasLanded ? EndingKind.Landed : EndingKind.Unflown, $"the rig ended the flight: {rig.Verdict.TrimEnd('.')}")
        : rig.IsLost ? Lost
        : null;

    public bool TryBeginFrame(out long timeUs)
    {
        if (IsRealTime)
        {
            deadlines.TryBeginFrame(out _);
        }

        var hasStep = rig.TryBeginFrame();
        timeUs = rig.TimeUs;
        if (!hasStep)
        {
            return false;
        }

        steppedWorkers?.Serve(sensors.Workers, timeUs);
        if (rig.IsFrameStalled)
        {
            rig.EndFrame();
            return false;
        }

        return true;
    }

    public void EndFrame() => rig.EndFrame();
}
