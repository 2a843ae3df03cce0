using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LunaFsw.Flight;
using LunaFsw.Flight.Control;
using LunaFsw.Flight.Executive;
using LunaFsw.Flight.Planning;
using LunaFsw.Signals;

namespace LunaFsw.Tests.Survival;

/// <summary>Stands in for a defect of the flight core, by spoiling one field of a stage in flight.</summary>
/// <param name="Path">From the stage, such as <c>_demand.Thrust.Duty</c>.</param>
internal sealed record Poison(FlightStage Stage, string Path, Action Apply)
{
    private const BindingFlags Fields = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>A stage shares these with its spare or with the host, and they never hold a computed number.</summary>
    private static readonly Type[] Shared = [typeof(EventQueue), typeof(ValveBank), typeof(FlightPlan)];

    /// <summary>One for each number that the stage can change: it becomes NaN. Of an array, the first and the last element.</summary>
    public static Poison[] NaNs(FlightComputer computer, FlightStage stage)
    {
        var root = StageOf(computer, stage);
        return [.. Leaves("", () => root, _ => { }, []).Select(leaf => new Poison(stage, leaf.Path[1..], leaf.Apply))];
    }

    /// <summary>The stage loses a part, and so throws when it next uses that.</summary>
    public static void Remove(FlightComputer computer, FlightStage stage, string part) =>
        StageOf(computer, stage).GetType().GetField(part, Fields)!.SetValue(StageOf(computer, stage), null);

    private static object StageOf(FlightComputer computer, FlightStage stage) => typeof(FlightComputer).GetField(
        stage switch
        {
            FlightStage.Estimation => "_estimator",
            FlightStage.Fdir => "_fdir",
            FlightStage.Supervision => "_supervisor",
            FlightStage.Guidance => "_guidance",
            FlightStage.Control => "_controller",
            _ => "_payload",
        },
        Fields)!.GetValue(computer)!;

    /// <param name="set">A struct is changed as a copy, so each is written back into what holds it.</param>
    private static IEnumerable<(string Path, Action Apply)> Leaves(string path, Func<object?> get, Action<object> set, HashSet<object> seen)
    {
        var value = get();
        var type = value?.GetType();
        if (value is double or Vector256<double>)
        {
            return [(path, () => set(value is double ? double.NaN : Vector256.Create(double.NaN)))];
        }

        if (type is null || type.IsPrimitive || type.IsEnum || Shared.Contains(type) || (!type.IsValueType && !seen.Add(value!)))
        {
            return [];
        }

        if (value is Array { Rank: 1, Length: > 0 } array)
        {
            return new[] { 0, array.Length - 1 }.Distinct().SelectMany(index =>
                Leaves($"{path}[{index}]", () => array.GetValue(index), element => array.SetValue(element, index), seen));
        }

        return !type.IsValueType && type.Assembly != typeof(FlightComputer).Assembly ? [] : type.GetFields(Fields)
            .Where(field => type.IsValueType || !field.FieldType.IsValueType || !IsConstant(field))
            .SelectMany(field =>
                Leaves($"{path}{NameOf(field)}", () => get() is { } holder ? field.GetValue(holder) : null, Setter(field), seen));

        Action<object> Setter(FieldInfo field) => part =>
        {
            var holder = RuntimeHelpers.GetObjectValue(get())!;
            field.SetValue(holder, part);
            (type.IsValueType ? set : null)?.Invoke(holder);
        };
    }

    /// <summary>Read-only, or a parameter of a primary constructor.</summary>
    private static bool IsConstant(FieldInfo field) => field.IsInitOnly || field.Name.EndsWith(">P", StringComparison.Ordinal);

    private static string NameOf(FieldInfo field) => field.Name.Split('<', '>') switch
    {
        [_, "Lanes", _] => "",
        [_, var property, _] => $".{property}",
        _ => $".{field.Name}",
    };
}
