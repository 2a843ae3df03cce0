using LunaFsw.Missions.Vehicles;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Simulation.Output;

internal static class ValvesCsv
{
    public const string FileName = "valves.csv";

    public static void Write(TextWriter file, Vehicle vehicle, IEnumerable<ValveEdge> edges)
    {
        var names = Enumerable.Range(0, vehicle.ValveCount).Select(valve => Csv.Text(vehicle.ValveName(valve))).ToArray();
        file.Write("t_s,valve,open\n");
        foreach (var edge in edges)
        {
            file.WriteField(edge.TS, decimals: 6);
            file.Write(names[edge.Valve]);
            file.Write(edge.Open ? ",1\n" : ",0\n");
        }
    }
}
