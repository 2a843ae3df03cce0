using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Plant;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Telemetry.Pictures;

namespace LunaFsw.Tests.Simulation;

public class PhotographerTests
{
    private static readonly CameraSpec Camera = new(FieldOfViewDeg: 90, TiltDeg: 0, ExposureMs: 20, ShutterDelayMs: 30, LedLumens: 1000);

    [Theory]
    [InlineData(40, 60, 1)]
    [InlineData(0, 100, 1)]
    [InlineData(55, 75, 0.25)]
    [InlineData(10, 40, 0)]
    public void A_picture_has_only_the_light_that_fell_while_its_shutter_was_open(int litFromMs, int litToMs, double share)
    {
        var mission = Examples.ReferenceSortie;
        var world = new World(mission with { Vehicle = mission.Vehicle with { Camera = Camera } }, seed: 1, disperse: false);
        var recorder = new PictureRecorder(Camera);
        List<long> takenUs = [];
        var photographer = new Photographer(Camera, world, recorder) { Taken = _ => takenUs.Add(world.TimeUs) };
        for (var ms = 0; ms < 100; ms++, world.Step())
        {
            FlightEvent[] events = ms == 10 ? [new(world.TimeUs, EventKind.PhotoTriggered, 1, 3)] : [];
            recorder.Follow(new() { TimeUs = world.TimeUs }, FlightMode.Flying, events);
            recorder.Note(world.TimeUs, new() { PositionM = Vec3.UnitX * ms });
            world.DriveValveLines(0, isLedLit: ms >= litFromMs && ms < litToMs);
            photographer.Watch();
        }

        var photo = Assert.Single(photographer.Photos);
        Assert.Equal(share, photo.LitShare);
        Assert.Equal((1, 3, 50), (photo.Note.Number, photo.Note.Waypoint, photo.Note.PositionM.X));
        Assert.Equal([59_000], takenUs);
    }
}
