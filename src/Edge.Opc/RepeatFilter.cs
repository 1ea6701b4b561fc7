using Microsoft.Extensions.Logging;

namespace Edge.Opc;

/// <summary>Logs a warning once, however often its cause recurs, until <see cref="Reset"/>.</summary>
internal sealed class RepeatFilter(ILogger log)
{
    private const int Remembered = 64;
    private readonly Queue<string> _said = new();

    public void Warn(string source, string message)
    {
        lock (_said)
        {
            if (_said.Contains(message))
            {
                return;
            }

            _said.Enqueue(message);
            if (_said.Count > Remembered)
            {
                _said.Dequeue();
            }
        }

        log.LogWarning("{Source}: {Message}", source, message);
    }

    public void Reset()
    {
        lock (_said)
        {
            _said.Clear();
        }
    }
}
