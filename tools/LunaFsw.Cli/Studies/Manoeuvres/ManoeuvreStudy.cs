using System.CommandLine;
using LunaFsw.Flight.Vehicles;
using LunaFsw.Reports.Studies;
using LunaFsw.Reports.Studies.Manoeuvres;
using LunaFsw.Studies;
using LunaFsw.Studies.Manoeuvres;

namespace LunaFsw.Cli.Studies.Manoeuvres;

/// <summary>The options that every rest-to-rest manoeuvre has.</summary>
internal abstract class ManoeuvreStudy(string name, string description) : Study(name, description)
{
    protected static readonly NumberInput Thrust = new("--thrust", new("thrust_n", "thrust", "N"), "The main engine's full thrust.")
    {
        OfVehicle = vehicle => vehicle.ThrustN,
    };

    protected static readonly NumberInput MaxSpeed =
        new("--max-speed", new("max_speed_mps", "speed limit", "m/s"), "A speed to hold once it is reached.");

    protected static readonly NumberInput HoverAfter =
        new("--time", new("hover_s", "hover", "s"), "The length of a hover that follows.");

    private static readonly NumberInput Tank = new(
        "--propellant", new("tank_kg", "tank", "kg"), "What the tank holds, which counts if given, or with --vehicle and no --mass.")
    {
        OfVehicle = vehicle => vehicle.PropellantKg,
    };

    private static readonly NumberInput Floor = new(
        "--throttle-floor", new("throttle_floor", "throttle floor"), "Throttled: the least share of full thrust, short of off.")
    {
        Usual = Manoeuvre.UsualThrottleFloor,
    };

    private static readonly NumberInput Steps = new("--steps", new("steps", "steps"), "Stepped: the number of equal valves.")
    {
        Usual = Manoeuvre.UsualSteps,
        IsAssumed = true,
        IsWhole = true,
    };

    private static readonly NumberInput MinOn = new(
        "--min-on", new("min_on_ms", "least time open", "ms"), "Stepped or pulsed: the least time that a valve stays open.")
    {
        OfVehicle = vehicle => MainValve(vehicle).MinOnMs,
        IsWhole = true,
    };

    private static readonly NumberInput MinOff = new(
        "--min-off", new("min_off_ms", "least time closed", "ms"), "Stepped or pulsed: the least time that a valve stays closed.")
    {
        OfVehicle = vehicle => MainValve(vehicle).MinOffMs,
        IsWhole = true,
    };

    private readonly Option<bool> _constantMass = Inputs.Flag("--constant-mass", "Fly as if the mass did not fall.");

    private readonly Option<string> _control = new Option<string>("--control")
    {
        Description = "How the engine gives less than its full thrust. Left out: continuous.",
    }.AcceptOnlyFromAmong([.. Enum.GetNames<ThrustControl>().Select(control => control.ToLowerInvariant())]);

    public override IReadOnlyList<NumberInput> Numbers =>
        [NumberInput.Mass, .. OwnNumbers, NumberInput.Isp, NumberInput.Gravity, Tank, Floor, Steps, MinOn, MinOff];

    public override IReadOnlyList<Symbol> Others => [_constantMass, _control];

    public override (string Key, bool IsMost) Best => ("propellant_kg", false);

    protected abstract NumberInput[] OwnNumbers { get; }

    public override IReadOnlyList<Quantity> Results(Given given) => ManoeuvreAnswer.Results(Whole(given));

    public override Answer Explain(Given given)
    {
        var answer = ManoeuvreAnswer.Of(Whole(given));
        return given.Vehicle.Vehicle.Feed.Blowdown is null
            ? answer
            : answer with { Notes = [.. answer.Notes, "The thrust is taken as steady. 'luna plan' follows this vehicle's blowdown."] };
    }

    /// <summary>The manoeuvre with its mass and its own numbers.</summary>
    protected abstract Manoeuvre Read(Given given);

    /// <summary>Where the ideal form needs no engine, the built-in one must not limit the user's own mass or thrust.</summary>
    protected double? EngineIfItCounts(Given given, NumberInput engine) =>
        given.Has(engine) || given.NamesVehicle || ControlOf(given) != ThrustControl.Continuous ? given[engine] : null;

    private static ValveTimes MainValve(VehicleFile file) => ValveTimes.Of(file.Vehicle.MainValve);

    private ThrustControl ControlOf(Given given) =>
        given.Parsed.GetValue(_control) is { } word ? Enum.Parse<ThrustControl>(word, ignoreCase: true) : ThrustControl.Continuous;

    private Manoeuvre Whole(Given given)
    {
        var manoeuvre = Read(given) with
        {
            IspS = given[NumberInput.Isp],
            GravityMps2 = given[NumberInput.Gravity],
            ConstantMass = given.Parsed.GetValue(_constantMass),
            PropellantKg = given.Has(Tank) || (given.NamesVehicle && !given.Has(NumberInput.Mass)) ? given[Tank] : null,
            Control = ControlOf(given),
        };
        return manoeuvre.Control switch
        {
            ThrustControl.Throttled => manoeuvre with { ThrottleFloor = given[Floor] },
            ThrustControl.Stepped => WithValves() with { Steps = (int)given[Steps] },
            ThrustControl.Pulsed => WithValves(),
            _ => manoeuvre,
        };

        Manoeuvre WithValves() => manoeuvre with { MinOnMs = (int)given[MinOn], MinOffMs = (int)given[MinOff] };
    }
}
