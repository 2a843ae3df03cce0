using LunaFsw.Missions.Vehicles;
using LunaFsw.Power;

namespace LunaFsw.Studies.Power;

/// <summary>The vehicle's own pack through a mission's stages, as the plant would drain it.</summary>
internal static class BusTimeline
{
    /// <summary>A long stage is sampled often enough to draw the curve with about this many points over the mission.</summary>
    private const int CurvePoints = 200;

    public static List<BusSample> Of(Vehicle vehicle, IReadOnlyList<Stage> stages)
    {
        var (pack, loads, exposureS) = (Discharge.Of(vehicle), vehicle.Loads, FlashSchedule.ExposureS(vehicle));
        var longestStepS = stages.Sum(stage => stage.TimeS) / CurvePoints;
        List<BusSample> samples = [];
        foreach (var stage in stages)
        {
            var fromS = stage.StartS;
            foreach (var flashS in stage.FlashesS)
            {
                Hold(stage.UnlitW, fromS, flashS);
                Hold(stage.UnlitW + loads.LedW, flashS, fromS = flashS + exposureS);
            }

            Hold(stage.UnlitW, fromS, stage.StartS + stage.TimeS);
        }

        return samples;

        void Hold(double loadW, double fromS, double toS)
        {
            var (steps, batteryW) = ((int)Math.Ceiling((toS - fromS) / longestStepS), loads.FromBatteryW(loadW));
            for (var step = 0; steps > 0 && step <= steps; step++)
            {
                pack.Drain(batteryW, step > 0 ? (toS - fromS) / steps : 0);
                samples.Add(new()
                {
                    TimeS = step < steps ? fromS + (toS - fromS) * step / steps : toS,
                    LoadW = loadW,
                    BusV = pack.Under(batteryW).BusV,
                    ChargePercent = 100 * (1 - pack.SpentShare),
                });
            }
        }
    }
}
