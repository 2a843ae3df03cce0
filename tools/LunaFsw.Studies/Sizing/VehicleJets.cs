using LunaFsw.Flight.Control;
using LunaFsw.Flight.Vehicles;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;
using MathNet.Numerics.RootFinding;

namespace LunaFsw.Studies.Sizing;

/// <summary>Asks the flight's own jet selector and switching curve how they would hold one axis of a full vehicle.</summary>
internal static class VehicleJets
{
    /// <summary>At the selector's dead band itself, firing gains nothing, so the demand is this much larger.</summary>
    private const double JustPast = 1.001;

    public static AttitudeHold Hold(Vehicle vehicle, BodyAxis axis)
    {
        var about = axis switch
        {
            BodyAxis.Roll => Vec3.UnitX,
            BodyAxis.Pitch => Vec3.UnitY,
            BodyAxis.Yaw => Vec3.UnitZ,
            _ => throw StudyException.Of($"the axis is {axis}; it must be roll, pitch or yaw"),
        };
        var jets = new ValveSet((1u << vehicle.Thrusters.Count) - 1).With(vehicle.MainIndex, false);
        var selector = new JetSelector(vehicle);
        var deadBandRadps2 = selector.DeadbandRadps2(about, jets);
        var chosen = selector.Select(about * (JustPast * deadBandRadps2), jets, ValveSet.AllClosed);
        int[] indices = [.. Enumerable.Range(0, vehicle.Thrusters.Count).Where(index => chosen[index])];
        Thruster[] firing = [.. indices.Select(index => vehicle.Thrusters[index])];
        var valve = indices.Aggregate(default(ValveTiming), (slowest, index) => slowest.Slowest(vehicle.TimingOf(index)));
        var (thrustN, torqueNm) = (firing.Sum(jet => jet.ThrustN), firing.Sum(jet => jet.TorqueNm.Dot(about)));
        var (inertiaKgm2, times) = (vehicle.InertiaKgm2.Dot(about), ValveTimes.Of(valve));
        var pulseS = (times.MinOnMs - times.LostPerPulseMs) / 1000;

        // The controller fires on the rate as well as the angle, so the edge is where it fires at the rate of the undisturbed cycle.
        var agility = Steering.AgilityOf(vehicle);
        var law = axis == BodyAxis.Yaw ? agility.Yaw : agility.Tilt;
        var wantedRadps = (deadBandRadps2 - torqueNm / inertiaKgm2 / 2) * pulseS;
        if (!(torqueNm > 0) || !Brent.TryFindRoot(errorRad => law.RateFor(errorRad) - wantedRadps, 0, Math.PI, 1e-12, 100, out var edgeRad))
        {
            throw new StudyException($"{vehicle.Name} cannot hold its {axis.ToString().ToLowerInvariant()}: "
                + (torqueNm > 0 ? "the shortest pulse is too strong for the controller to use" : "no jet turns it that way"));
        }

        return new()
        {
            DeadbandDeg = edgeRad * Units.DegPerRad,
            MinPulseS = pulseS,
            MinGapS = (times.MinOffMs + times.LostPerPulseMs) / 1000,
            ThrustN = thrustN,
            ArmM = torqueNm / thrustN,
            InertiaKgm2 = inertiaKgm2,
            IspS = Math.Round(thrustN / indices.Sum(index => vehicle.Thrusters[index].ThrustN / vehicle.IspSOf(index)), 9),
        };
    }
}
