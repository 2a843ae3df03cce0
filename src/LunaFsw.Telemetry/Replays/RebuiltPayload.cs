using LunaFsw.Flight;
using LunaFsw.Flight.Executive;
using LunaFsw.Missions;
using LunaFsw.Signals;
using LunaFsw.Telemetry.Log;
using LunaFsw.Telemetry.Pictures;

namespace LunaFsw.Telemetry.Replays;

/// <summary>The map and the pictures' notes, made again from a log's inputs. A log that was cut off holds no map of its own.</summary>
/// <param name="Map">As it stood at the last frame that could be replayed. Null without a scanner, or without a frame.</param>
/// <param name="Replay">With a mismatch, these are not quite what the flight made.</param>
internal sealed record RebuiltPayload(IPointCloud? Map, IReadOnlyList<PictureNote> Pictures, ReplayResult Replay)
{
    /// <param name="log">Not yet read.</param>
    /// <exception cref="InputException">The log has lost its mission.</exception>
    public static RebuiltPayload From(LogReader log)
    {
        var watcher = new Watcher(log.Mission?.Vehicle.Camera is { } camera ? new(camera) : null);
        var result = Replays.Replay.Run(log, watcher: watcher);
        return new(watcher.Map, watcher.Notes, result);
    }

    private sealed class Watcher(PictureRecorder? pictures) : IFrameRecorder
    {
        public IPointCloud? Map { get; private set; }

        public List<PictureNote> Notes { get; } = [];

        public void Record(in SensorFrame frame, ValveSet commanded, FlightComputer computer)
        {
            Map = computer.Map;
            pictures?.Record(frame, commanded, computer);
            for (; pictures is { Notes.IsEmpty: false }; pictures.Notes.RemoveOldest())
            {
                Notes.Add(pictures.Notes.Oldest);
            }
        }
    }
}
