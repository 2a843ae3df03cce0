using LunaFsw.Missions.Vehicles;
using LunaFsw.Plant;
using LunaFsw.Plant.Pictures;
using LunaFsw.Simulation.Results;
using LunaFsw.Telemetry.Pictures;

namespace LunaFsw.Simulation;

/// <summary>Stands in for the camera. Once triggered it keeps its own time, and sees by the light that the LED's line gave.</summary>
/// <param name="recorder">Gives the triggers, and the flight software's notes.</param>
internal sealed class Photographer(CameraSpec camera, World world, PictureRecorder recorder)
{
    private readonly PictureRenderer _renderer = new(camera, world.Terrain, world.Scenery);
    private readonly Queue<Exposure> _exposures = [];

    public List<Photo> Photos { get; } = [];

    /// <summary>Is given each picture as its shutter closes.</summary>
    public Action<Photo>? Taken { get; init; }

    /// <summary>Before each step of the plant, whether or not the flight software ran.</summary>
    public void Watch()
    {
        for (; !recorder.Triggers.IsEmpty; recorder.Triggers.RemoveOldest())
        {
            _exposures.Enqueue(new() { OpenMs = -camera.ShutterDelayMs });
        }

        foreach (var exposure in _exposures)
        {
            exposure.LitMs += exposure.OpenMs >= 0 && exposure.OpenMs < camera.ExposureMs && world.IsLedLit ? 1 : 0;
            exposure.Pose = exposure.OpenMs++ == camera.ExposureMs / 2 ? world.State : exposure.Pose;
        }

        while (!recorder.Notes.IsEmpty && _exposures.TryPeek(out var next) && next.OpenMs >= camera.ExposureMs)
        {
            var done = _exposures.Dequeue();
            var litShare = (double)done.LitMs / camera.ExposureMs;
            Photos.Add(new(recorder.Notes.Oldest, litShare, new(() => _renderer.Render(done.Pose, litShare))));
            recorder.Notes.RemoveOldest();
            Taken?.Invoke(Photos[^1]);
        }
    }

    private sealed class Exposure
    {
        /// <summary>Since the shutter opened; negative before.</summary>
        public int OpenMs { get; set; }

        public int LitMs { get; set; }

        public BodyState Pose { get; set; }
    }
}
