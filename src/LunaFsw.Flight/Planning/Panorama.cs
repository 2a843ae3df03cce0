using LunaFsw.Flight.Vehicles;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Flight.Planning;

/// <summary>A waypoint's pictures, with an equal turn in yaw between them.</summary>
internal static class Panorama
{
    /// <summary>After an exposure: the camera is saving its picture, and the LED cools for four times the longest flash.</summary>
    public const int RestMs = 4 * CameraSpec.LongestExposureMs;

    /// <summary>From a trigger to the end of its exposure.</summary>
    public static int ExposedMs(CameraSpec camera) => camera.ShutterDelayMs + camera.ExposureMs;

    /// <summary>What the plan allows for them.</summary>
    public static double TimeS(Vehicle vehicle, int photos)
    {
        if (photos == 0 || vehicle.Camera is not { } camera)
        {
            return 0;
        }

        var turnS = Headings.SlewS(Steering.AgilityOf(vehicle).Yaw, 2 * Math.PI / photos);
        return (photos - 1) * Math.Max(turnS, RestMs / 1000.0) + photos * ExposedMs(camera) / 1000.0;
    }
}
