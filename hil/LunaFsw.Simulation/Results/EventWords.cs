using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;
using LunaFsw.Simulation.Output;

namespace LunaFsw.Simulation.Results;

/// <summary>Gives the flight core's events their names and sentences.</summary>
internal static class EventWords
{
    public static NamedEvent Of(in FlightEvent raised, double timeS, Vehicle vehicle) => new(timeS, Name(raised), Detail(raised, vehicle));

    private static string Name(in FlightEvent raised) => raised.Kind switch
    {
        EventKind.ModeChanged => $"mode-{((FlightMode)raised.Subject).Kebab()}",
        EventKind.ThrustModeChanged => $"thrust-{((ThrustMode)raised.Subject).Kebab()}",
        EventKind.ConditionRaised => ((Condition)raised.Subject).Kebab(),
        EventKind.ConditionCleared => $"{((Condition)raised.Subject).Kebab()}-cleared",
        EventKind.Diverted => $"divert-{((Response)raised.Subject).Kebab()}",
        _ => raised.Kind.Kebab(),
    };

    private static string Detail(in FlightEvent raised, Vehicle vehicle) => raised.Kind switch
    {
        EventKind.CommandRejected => $"The present mode does not take {((FlightCommand)raised.Subject).Kebab()}.",
        EventKind.ArmingCheckFailed => $"Arming check {((ArmingCheck)raised.Subject).Kebab()} failed: "
            + $"{WhyFailed((ArmingCheck)raised.Subject, raised.Value, vehicle)}.",
        EventKind.LegBegun => $"Leg {raised.Subject + 1}.",
        EventKind.WaypointFlown => $"Waypoint {raised.Subject + 1}, held for {raised.Value:F1} s.",
        EventKind.GroundAcquired => $"The ground is at {raised.Value:F1} m.",
        EventKind.ValveTested => $"Valve {raised.Subject}, for {raised.Value:F0} ms.",
        EventKind.ArcBegun => $"An arc of {raised.Value:F1} s.",
        EventKind.ArcRefused => $"No fuel-optimal arc is flown: {((ArcFailure)raised.Subject).InWords()}.",
        EventKind.PhotoTriggered => $"Picture {raised.Subject}{(raised.Value > 0 ? $", at waypoint {raised.Value:F0}" : "")}.",
        EventKind.WallsAcquired => $"Walls surround the vehicle, and it begins map {raised.Subject} of them to steer by.",
        EventKind.MapFull => $"The map has {raised.Value:F0} points, and takes no more.",
        EventKind.PortLost => $"The {((SerialSensor)raised.Subject).Kebab()}'s serial port has gone.",
        EventKind.PortReopened => $"The {((SerialSensor)raised.Subject).Kebab()}'s serial port is open again.",
        EventKind.ConditionRaised => Symptom((Condition)raised.Subject, raised.Value, vehicle),
        _ => "",
    };

    private static string WhyFailed(ArmingCheck check, double measured, Vehicle vehicle) => check switch
    {
        ArmingCheck.Plan => "the plan rules the mission out",
        ArmingCheck.Propellant => "the tank does not hold the plan and its reserve",
        ArmingCheck.ImuAlive or ArmingCheck.AltimeterAlive => $"no reading for {measured:F1} s",
        ArmingCheck.ScannerAlive => "the scanner is silent",
        ArmingCheck.AltimeterPlausible => "the altimeter does not show the ground under the feet",
        ArmingCheck.AtRest => $"the vehicle turns, or feels {measured:F2} m/s^2 where the site's gravity is another",
        ArmingCheck.ArmingSwitch => "the arming switch is open",
        ArmingCheck.Level => $"the vehicle leans by {measured:F1} deg",
        ArmingCheck.TankPressure or ArmingCheck.BusVoltage when measured < 0 => "its gauge gives no reading",
        ArmingCheck.TankPressure => $"{measured:F1} bar, where the vehicle file has {vehicle.Feed.TankPressureBar:0.#}",
        ArmingCheck.BusVoltage =>
            $"{measured:F1} V, on a bus of {vehicle.Battery.NominalV:0.#} V that is low at {vehicle.Battery.LowV:0.#}",
        _ => $"measured {measured}",
    };

    private static string Symptom(Condition condition, double measured, Vehicle vehicle) => condition switch
    {
        Condition.ImuGap or Condition.ImuLost => $"The IMU has given no usable sample for {measured:F2} s.",
        Condition.AltimeterOut => "The altimeter is silent or not believed.",
        Condition.AltimeterLost => "The altimeter has stayed silent or not believed.",
        Condition.ScannerOut => "The scanner is silent.",
        Condition.ScannerLost => "The scanner has stayed silent.",
        Condition.WallAhead => $"Rock that the mission does not show is {measured:F1} m ahead.",
        Condition.RetreatBlocked => $"Rock bars the way back too, {measured:F1} m ahead.",
        Condition.JetStuckClosed => $"Thruster {JetName(measured, vehicle)} gives no thrust.",
        Condition.JetStuckOpen => $"Thruster {JetName(measured, vehicle)} does not close.",
        Condition.MainStuckOpen => "The main valve does not close, so the isolation valve throttles.",
        Condition.EngineWeak or Condition.EngineFailing => $"The main engine gives {measured:F1} N of its {vehicle.Main.ThrustN:0.#} N"
            + (vehicle.Feed.Blowdown is null ? "." : " at launch."),
        Condition.NoLiftOff => "The vehicle did not lift off.",
        Condition.ReturnCommanded => "The operator commanded a return.",
        Condition.LandingCommanded => "The operator commanded a landing.",
        Condition.BatteryLow => $"The bus is at {measured:F1} V.",
        Condition.TankPressureLow => $"The tank is at {measured:F1} bar.",
        Condition.GaugeSilent => "The tank's gauge or the bus's is silent.",
        Condition.FrameLate => "A frame was late, or a task ran past its budget.",
        Condition.ValveLineFailed => "A valve's GPIO line cannot be written.",
        Condition.PropellantShort => $"The {measured:F2} kg of propellant left may not finish the mission.",
        Condition.PropellantCritical => $"The {measured:F2} kg of propellant left may not reach the pad.",
        _ => "",
    };

    private static string JetName(double index, Vehicle vehicle) =>
        index >= 0 && index < vehicle.Thrusters.Count ? vehicle.Thrusters[(int)index].Name : $"{index}";
}
