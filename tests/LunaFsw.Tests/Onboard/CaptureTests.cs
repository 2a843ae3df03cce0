using System.Diagnostics;
using LunaFsw.Missions.Benches;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Onboard.Capture;
using LunaFsw.Signals;
using LunaFsw.Telemetry.Pictures;
using LunaFsw.Tests.Cli;
using LunaFsw.Tests.Uplink;
using Serilog.Core;

namespace LunaFsw.Tests.Onboard;

/// <summary>The real <c>lunafsw capture</c>, as a process.</summary>
public sealed class CaptureTests : IDisposable
{
    private static readonly CameraSpec Spec = new(120, 75, ExposureMs: 20, ShutterDelayMs: 30, 10_000);

    private readonly ScratchFolder _folder = new();
    private readonly PictureRecorder _pictures = new(Spec);
    private readonly StandInCamera _camera;
    private readonly PictureStore _store;

    public CaptureTests() => (_camera, _store) = (new(_folder), PictureStore.Of(_folder.Root));

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Pictures_are_stored_with_their_notes_through_a_crash_of_the_camera_and_nothing_is_allocated()
    {
        int second, own;
        using (var capture = Start())
        {
            var first = _camera.AwaitStart();
            var before = capture.AllocatedBytes;
            Take(1);
            Take(2);
            Kill(first);
            (second, own) = (_camera.AwaitStart(), capture.Id);
            Take(3);
            Assert.Equal(before, capture.AllocatedBytes);
        }

        Assert.Equal(["shot 1", "shot 2", "shot 1"], _store.List().Select(picture => File.ReadAllText(picture.Path)));
        var note = new PictureNote(3, 2, 3_040_000, 3.04, new(3, 0, -95), new(1, 0, 0, 0));
        Assert.Equal(new(note, PictureFormat.Jpg, _folder.PathOf("photos/0003.jpg")), _store.Find(3));
        var options = File.ReadAllText(_folder.PathOf(StillCamera.LogName));
        Assert.All(
            ["--shutter 20000", "--signal", "--zsl", "--timeout 0"], option => Assert.Contains(option, options, StringComparison.Ordinal));
        Assert.DoesNotContain([second, own], StandInCamera.IsRunning);
    }

    [Fact]
    public void When_capture_is_killed_its_camera_ends_and_triggers_go_nowhere()
    {
        using var capture = Start();
        var camera = _camera.AwaitStart();
        var before = capture.AllocatedBytes;

        Kill(capture.Id);
        Station.Await(() => !StandInCamera.IsRunning(camera));
        Trigger(1);

        Station.Await(() => _pictures.Notes.IsEmpty);
        Assert.Equal(before, capture.AllocatedBytes);
        Assert.Empty(_store.List());
    }

    /// <summary>To the kernel, the end of the thread that started it is the end of the flight's process. The pipe stays open.</summary>
    [Fact]
    public void Neither_process_outlives_the_flight()
    {
        (CaptureProcess? Capture, int Camera) started = default;
        var flight = new Thread(() => started = (Start(), _camera.AwaitStart()));
        flight.Start();
        flight.Join();
        using var capture = started.Capture!;

        Station.Await(() => !StandInCamera.IsRunning(capture.Id) && !StandInCamera.IsRunning(started.Camera));
    }

    [Fact]
    public void A_note_has_the_time_from_the_launch_command_and_waits_for_the_middle_of_the_exposure()
    {
        _pictures.Follow(new(1_000_000, default, default, FlightCommand.Launch), FlightMode.Safe, []);
        _pictures.Follow(new(60_000_000, default, default, FlightCommand.None), FlightMode.Armed, []);
        _pictures.Follow(new(61_000_000, default, default, FlightCommand.Launch), FlightMode.Armed, []);
        _pictures.Follow(new(61_003_000, default, default, FlightCommand.None), FlightMode.Flying, []);
        _pictures.Follow(new(70_000_000, default, default, FlightCommand.Launch), FlightMode.Flying, []);
        _pictures.Follow(
            new(71_000_000, default, default, FlightCommand.None), FlightMode.Flying, [new(71_000_000, EventKind.PhotoTriggered, 1, 0)]);

        _pictures.Note(71_039_000, default);
        Assert.True(_pictures.Notes.IsEmpty);
        _pictures.Note(71_040_000, new() { PositionM = new(1, 2, double.NaN) });

        var note = _pictures.Notes.Oldest;
        Assert.Equal((1, 0, 71_040_000, 10.04), (note.Number, note.Waypoint, note.TimeUs, note.TimeS));
        Assert.Equal(note, PictureNoteJson.Read(PictureNoteJson.Write(note)));
    }

    private static void Kill(int id)
    {
        using var process = Process.GetProcessById(id);
        process.Kill();
    }

    private CaptureProcess Start()
    {
        var bench = _folder.Write("bench.toml", _camera.BenchKeys + File.ReadAllText(Examples.PathOf("benches/rig.toml")));
        return CaptureProcess.Start(BenchReader.Load(bench), Spec, _pictures, _folder.Root, Logger.None)!;
    }

    private void Trigger(int number)
    {
        var timeUs = number * 1_000_000L;
        _pictures.Follow(new(timeUs, default, default, default), FlightMode.Flying, [new(timeUs, EventKind.PhotoTriggered, number, 2)]);
        _pictures.Note(timeUs + 40_000, new() { PositionM = new(number, 0, -95), BodyToSite = new(1, 0, 0, 0) });
    }

    private void Take(int number)
    {
        Trigger(number);
        Station.Await(() => _store.Find(number) is not null);
    }
}
