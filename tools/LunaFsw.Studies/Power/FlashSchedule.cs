using LunaFsw.Flight.Payload;
using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Studies.Power;

/// <summary>When a mission's pictures fall in its plan, by the rules of <see cref="Photographer"/>. Ask it stage by stage.</summary>
internal sealed class FlashSchedule(Mission mission)
{
    private double _scheduledS = mission.PhotoIntervalS ?? double.PositiveInfinity;
    private double _restedS;

    /// <summary>A vehicle with no camera is sized for the flash of one with the usual exposure.</summary>
    public static double ExposureS(Vehicle vehicle) => (vehicle.Camera?.ExposureMs ?? CameraSpec.UsualExposureMs) / 1000.0;

    /// <summary>The most of the time for which the LED can be lit.</summary>
    public static double MostDuty(Vehicle vehicle) => ExposureS(vehicle) / (ExposureS(vehicle) + Panorama.RestMs / 1000.0);

    /// <param name="photos">Those of the waypoint at which the stage is spent.</param>
    /// <returns>When each exposure begins. Each ends within the stage.</returns>
    public List<double> During(double startS, double timeS, int photos, bool isAirborne)
    {
        List<double> flashesS = [];
        if (mission.Vehicle.Camera is not { } camera)
        {
            return flashesS;
        }

        var exposedS = Panorama.ExposedMs(camera) / 1000.0;
        var apartS = photos > 1 ? (Panorama.TimeS(mission.Vehicle, photos) - exposedS) / (photos - 1) : 0;
        for (var photo = 0; photo < photos; photo++)
        {
            Trigger(startS + photo * apartS);
        }

        while (isAirborne && Math.Max(startS, Math.Max(_scheduledS, _restedS)) is var dueS && dueS + exposedS <= startS + timeS)
        {
            Trigger(dueS);
        }

        return flashesS;

        // Any picture stands for the scheduled ones that have fallen due.
        void Trigger(double atS)
        {
            flashesS.Add(atS + camera.ShutterDelayMs / 1000.0);
            _restedS = atS + exposedS + Panorama.RestMs / 1000.0;
            while (_scheduledS <= atS)
            {
                _scheduledS += mission.PhotoIntervalS!.Value;
            }
        }
    }
}
