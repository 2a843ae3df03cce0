using System.Text.Json;
using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Missions.Power;
using LunaFsw.Power;

namespace LunaFsw.Studies.Power;

/// <summary>Turns a plan into stages: how long each valve is open, and when the LED is lit.</summary>
internal sealed class MissionStages
{
    private readonly Mission _mission;
    private readonly Loads _loads;
    private readonly FlashSchedule _flashes;
    private readonly List<Stage> _stages = [];
    private double _nowS;

    private MissionStages(Mission mission, Loads loads, double padTimeS) =>
        (_mission, _loads, _flashes, _nowS) = (mission, loads, new(mission), -padTimeS);

    public static IReadOnlyList<Stage> Of(MissionFile file, Loads loads, PowerConditions conditions)
    {
        var (mission, vehicle, route) = (file.Mission, file.Mission.Vehicle, Route.For(file.Mission));
        var jetN = vehicle.Thrusters.Where(thruster => thruster != vehicle.Main).Average(thruster => thruster.ThrustN);
        var stages = new MissionStages(mission, loads, conditions.PadTimeS);
        stages.Add("pad", conditions.PadTimeS);

        double burntKg = 0;
        foreach (var row in file.Plan.Manoeuvres)
        {
            // What the mean thrust would be at the full tank's pressure, which is where the file's thrusts hold.
            var pressureShare = vehicle.Feed.Blowdown?.PressureShare(burntKg + row.PropellantKg / 2) ?? 1;
            var thrustN = row.PropellantKg * vehicle.ExhaustSpeedMps / row.TimeS / pressureShare;
            burntKg += row.PropellantKg;
            stages.Add(
                JsonNamingPolicy.KebabCaseLower.ConvertName($"{row.Kind}"),
                row.TimeS,
                photos: row.Kind is ManoeuvreKind.Hover or ManoeuvreKind.Wait ? route[row.Leg].Photos : 0,
                isAirborne: row.IsAirborne,
                mainDuty: Math.Min(1, thrustN / vehicle.Main.ThrustN),
                jetsOpen: Math.Min(conditions.JetsAtOnce, conditions.JetPropellantPercent / 100 * thrustN / jetN));
        }

        stages.Add("landed", Panorama.TimeS(vehicle, route[^1].Photos), route[^1].Photos);
        return stages._stages;
    }

    private void Add(string kind, double timeS, int photos = 0, bool isAirborne = false, double mainDuty = 0, double jetsOpen = 0)
    {
        if (timeS <= 0)
        {
            return;
        }

        var flashesS = _flashes.During(_nowS, timeS, photos, isAirborne);
        var unlitW = _loads.SteadyW() + _loads.ValvesW(mainDuty, isAirborne ? 1 : 0, jetsOpen);
        _stages.Add(new()
        {
            Kind = kind,
            StartS = _nowS,
            TimeS = timeS,
            IsAirborne = isAirborne,
            MainDuty = mainDuty,
            JetsOpen = jetsOpen,
            FlashesS = flashesS,
            UnlitW = unlitW,
            MeanW = unlitW + _loads.LedW * flashesS.Count * FlashSchedule.ExposureS(_mission.Vehicle) / timeS,
        });
        _nowS += timeS;
    }
}
