/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_PYTHON_BRIDGE_H
#define NC_PYTHON_BRIDGE_H

/**
 * @file
 * Lets C++ call Python. The package compiles this when it is imported.
 * C++ knows a Python object only by a number, so that it needs nothing from Python's own headers.
 */

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated" // in older releases of Boost
#include "ns3/coded-broadcast-module.h"
#pragma GCC diagnostic pop

#include "ns3/demangle.h"
#include "ns3/traced-callback.h"
#include "ns3/traced-value.h"

#include <functional>
#include <memory>
#include <tuple>
#include <utility>
#include <vector>

namespace ns3::nc::python
{

/// The numbers of the Python objects that C++ no longer needs.
inline std::vector<uint64_t>&
GetReleased()
{
    static auto& released = *new std::vector<uint64_t>; // It must outlive the simulation's objects.
    return released;
}

/// @return a pointer to \p number that releases it when the last copy has gone
inline std::shared_ptr<uint64_t>
Hold(uint64_t number)
{
    return {new uint64_t(number), [](const uint64_t* held) {
                GetReleased().push_back(*held);
                delete held;
            }};
}

inline std::vector<uint8_t>
MakeBytes(const char* bytes, size_t size)
{
    return {bytes, bytes + size};
}

inline uintptr_t
Locate(const std::vector<uint8_t>& bytes)
{
    return reinterpret_cast<uintptr_t>(bytes.data());
}

/// @return the C++ type of the accessor, which mostly includes that of the trace source
inline std::string
NameAccessor(const TypeId::TraceSourceInformation& source)
{
    const TraceSourceAccessor& accessor = *source.accessor;
    return Demangle(typeid(accessor).name());
}

/// @return an argument of a trace source, in a form that cppyy can pass to Python
template <typename Value>
Value
Pass(const Value& value)
{
    return value;
}

template <typename Object>
Ptr<Object>
Pass(const Ptr<const Object>& object)
{
    return ConstCast<Object>(object);
}

/// A watcher may keep a packet, to which a device will add its headers. So it gets a copy.
inline Ptr<Packet>
Pass(const Ptr<const Packet>& packet)
{
    return packet ? packet->Copy() : nullptr;
}

/// Connects to a trace source of this type, or with this signature.
template <typename Source>
struct Trace;

template <typename... Args>
struct Trace<void (*)(Args...)>
{
    static std::vector<std::string> NameArguments()
    {
        return {Demangle(typeid(Args).name())...};
    }

    /// @return a copy of one argument, from the \p address that a call has been given
    template <size_t Index>
    static auto GetArgument(uintptr_t address)
    {
        return Pass(std::get<Index>(*reinterpret_cast<const std::tuple<Args&...>*>(address)));
    }

    /// \p call gets the arguments by their address, because cppyy cannot pass it a Ptr.
    static void Connect(ObjectBase& object,
                        const std::string& name,
                        uint64_t number,
                        const std::function<void(uint64_t, uintptr_t)>& call)
    {
        const auto forward = [call, held = Hold(number)](Args... args) {
            const std::tuple<Args&...> all(args...);
            call(*held, reinterpret_cast<uintptr_t>(&all));
        };
        object.TraceConnectWithoutContext(name, Callback<void, Args...>(forward));
    }
};

template <typename... Args>
struct Trace<TracedCallback<Args...>> : Trace<void (*)(Args...)>
{
};

template <typename Value>
struct Trace<TracedValue<Value>> : Trace<void (*)(Value, Value)>
{
};

/// The Python functions behind all schemes. Their first argument is the number of the scheme.
struct SchemeCalls
{
    std::function<uint64_t(uint32_t, UniformRandomVariable&)> create; ///< of a kind; gives a number
    std::function<void(uint64_t, Scheme::Traits&)> getTraits;
    std::function<void(uint64_t, const Audience&, CodingVector&)> next;
    std::function<uint64_t(uint64_t)> getOverBudget;
    std::function<void(uint64_t, int64_t)> assignStreams;
};

inline SchemeCalls&
GetSchemeCalls()
{
    static auto& calls = *new SchemeCalls;
    return calls;
}

/// Stands for a Python object. ns-3 needs a C++ type for each TypeId, so each class has its Kind.
template <uint32_t Kind>
class PythonScheme : public Scheme
{
  public:
    /// @param name is needed only by the first call, which registers it
    static TypeId GetTypeId(const std::string& name = "")
    {
        static TypeId tid = TypeId(name).SetParent<Scheme>().AddConstructor<PythonScheme>();
        return tid;
    }

    Traits GetTraits() const override
    {
        Traits traits;
        GetSchemeCalls().getTraits(*m_number, traits);
        return traits;
    }

    CodingVector Next(const Audience& audience) override
    {
        CodingVector vector;
        GetSchemeCalls().next(*m_number, audience, vector);
        return vector;
    }

    uint64_t GetOverBudget() const override
    {
        return GetSchemeCalls().getOverBudget(*m_number);
    }

  private:
    void DoAssignStreams(int64_t stream) override
    {
        GetSchemeCalls().assignStreams(*m_number, stream);
    }

    std::shared_ptr<uint64_t> m_number{Hold(GetSchemeCalls().create(Kind, GetRandom()))};
};

} // namespace ns3::nc::python

#endif // NC_PYTHON_BRIDGE_H
