using System.Globalization;
using LunaFsw.Missions.Text;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting.Compact;
using Serilog.Formatting.Display;

namespace LunaFsw.Onboard.Hosting;

/// <summary>The program's messages: a line each on the console or in systemd's journal, and a JSON object each in a file.</summary>
internal static class Journal
{
    public const string FileName = "lunafsw.jsonl";

    /// <param name="isService">The journal adds the time itself, and reads a line's level from its prefix.</param>
    public static Logger Open(TextWriter console, string folder, bool isService) => new LoggerConfiguration()
        .WriteTo.Sink(new LineSink(console, isService))
        .WriteTo.File(new RenderedCompactJsonFormatter(), Path.Combine(folder, FileName))
        .CreateLogger();

    private sealed class LineSink(TextWriter console, bool isService) : ILogEventSink
    {
        private readonly MessageTemplateTextFormatter _words = new("{Message:l}", CultureInfo.InvariantCulture);

        public void Emit(LogEvent logEvent)
        {
            var (priority, label) = logEvent.Level switch
            {
                >= LogEventLevel.Error => (3, "error: "),
                LogEventLevel.Warning => (4, "warning: "),
                _ => (6, ""),
            };
            using var words = new StringWriter();
            _words.Format(logEvent, words);
            console.WriteLine(
                (isService ? $"<{priority}>" : $"{logEvent.Timestamp:HH:mm:ss} ") + label + Printable.Escape(words.ToString().TrimEnd()));
        }
    }
}
