/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_SCHEME_NAMES_H
#define NC_SCHEME_NAMES_H

#include "ns3/type-id.h"

#include <stdexcept>
#include <vector>

namespace ns3::nc
{

/**
 * @param name a short name, or the name of a TypeId
 * @param names the short names, each with the name of its TypeId
 * @return the TypeId, which is \p base or a subclass of it
 * @throws std::invalid_argument if there is none that can be created
 */
inline TypeId
LookupScheme(const std::string& name,
             TypeId base,
             const std::vector<std::pair<std::string, std::string>>& names)
{
    std::string typeName = name;
    std::string choices;
    for (const auto& [shortName, fullName] : names)
    {
        typeName = name == shortName ? fullName : typeName;
        choices += shortName + ", ";
    }
    TypeId type;
    if (!TypeId::LookupByNameFailSafe(typeName, &type) ||
        !(type.IsChildOf(base) || (type == base && base.HasConstructor())))
    {
        throw std::invalid_argument("there is no scheme \"" + name + "\": use " + choices +
                                    "or the TypeId name of a subclass of " + base.GetName() +
                                    " that NS_OBJECT_ENSURE_REGISTERED has registered");
    }
    if (!type.HasConstructor())
    {
        throw std::invalid_argument("the scheme " + name +
                                    " cannot be created: its TypeId lacks AddConstructor()");
    }
    return type;
}

} // namespace ns3::nc

#endif // NC_SCHEME_NAMES_H
